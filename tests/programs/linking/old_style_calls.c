// A call that saw no prototype meets what the function really is.
int extra(), fewer(), narrow();
double mixed();

int main() {
    greet("implicit");
    printf("%d %d %d %g %d\n", extra(1, 2, 3), fewer(7L), narrow(257), mixed(2.5, 2), length("abc"));
}

void greet(const char *name) { puts(name); }
int extra(a) { return a; }
int fewer(int a) { return a; }
int narrow(c) char c; { return c; }
double mixed(x, n) float x; { return x * n; }
length(text) char *text; { return strlen(text); }
