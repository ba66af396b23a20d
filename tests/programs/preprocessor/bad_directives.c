#inlcude <stdio.h> // error: did you mean #include
#define // error: macro name is missing
#define 1 // error: must be identifiers
#define twice(a, a) // error: duplicate macro parameter
#define open(a // error: expected ')'
#define text(a) #b // error: '#' is not followed
#define glue(a) a ## // error: either end
#define pair(a, b) a##b
pair(1) // error: takes 2 arguments, but is given 1
pair(+, -) // error: does not give a valid token
#if 1 / 0 // error: division by zero
#elif 1 + // error: expected a value
#elif 1.5 // error: not an integer
#else
#else // error: #else after #else
#endif
#endif // error: #endif without #if
#error stop "here" // error: #error stop "here"
#warning look // warning: #warning look
#define SIZE 1
#define SIZE 1
#define SIZE 2 // warning: 'SIZE' redefined
int a @; // error: stray '@'
char *s = "open; // error: missing terminating
#ifdef SIZE // error: #endif is missing
