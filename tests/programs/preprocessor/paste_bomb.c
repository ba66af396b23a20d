#define GLUE(x) x##x
#define A(x) GLUE(x)
#define B(x) A(A(A(A(A(A(A(A(x))))))))
int B(B(B(B(B(B(x)))))); // error: too much text
