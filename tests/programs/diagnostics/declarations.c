// Declarations that C does not allow.
int twice(int x) { return 2 * x; }
int twice(int x) { return x + x; } // error: redefinition of 'twice'
long twice(long); // error: conflicting types for 'twice'
const int size = 3;
int table[size]; // error: use #define or an enum
int start = twice(1); // error: must be a constant
struct self { struct self inner; }; // error: did you mean a pointer?
struct pair { int a, a; }; // error: duplicate member 'a'
struct wide { char bits : 9; }; // error: the width of a bit-field
union pair *wrong; // error: is the tag of a struct
short long both; // error: do not go together
int grid[3][]; // error: every length of an array but the first
int negative[-1]; // error: cannot be negative
int outside[2] = {[2] = 1}; // error: outside the array
_Static_assert(sizeof(int) == 2, "sixteen bits"); // error: static assertion failed: sixteen bits

void test(int n) {
    int n; // error: redeclaration of 'n'
    int unsized[]; // error: needs a length or an initializer
    int filled[n] = {0}; // error: cannot have an initializer
    void nothing; // error: incomplete type 'void'
    char words[8] = {"a", "b"}; // error: holds one string
}
