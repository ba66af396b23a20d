// Operands that C does not allow.
struct s { int a : 3; const int b; } s;
void nothing(void);
int add(int, int);

void test(double real, int *p, const int fixed, char text[4]) {
    char copy[4];
    real % 2; // error: use fmod
    p + p; // error: invalid operands to '+'
    p = real; // error: incompatible types: assigning 'double' to 'int *'
    fixed = 1; // error: it is const
    copy = text; // error: use strcpy
    1 = real; // error: not a variable
    +real = 1; // error: not a variable
    s = s; // error: it has a const member
    &s.a; // error: the bit-field 'a'
    *real; // error: needs a pointer
    p[real]; // error: must be an integer
    real(); // error: only a function can be called
    add(1); // error: too few arguments to 'add'
    real = nothing(); // error: returns void
    if (s) {} // error: a condition must be a number or a pointer
    (int)s; // error: cannot cast
    fixed ? s : 1; // error: incompatible types
    0891; // error: a leading 0 means octal
}
