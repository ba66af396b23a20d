#define A(x) x x x x x x x x
#define B(x) A(A(A(A(x))))
B(B(B(B(;)))) // error: too much text
