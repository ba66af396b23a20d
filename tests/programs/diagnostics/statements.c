// Statements that are out of place, or that jump where they may not.
void test(int n, double real) {
    break; // error: 'break' is not inside a loop or a switch
    case 1:; // error: 'case' is not inside a switch
    switch (n) {
    case 1:
    case 0 ... 2: // error: duplicate case value
    case n: // error: a case must be an integer constant
    default:
    default: // error: already has a 'default'
        continue; // error: 'continue' is not inside a loop
    }
    switch (real) {} // error: a switch needs an integer
    if (n) int x; // error: needs braces
    goto past; // error: jumps into the scope of 'scratch'
    goto within; // error: jumps into a statement expression
    ({ within: 1; });
    char scratch[n];
past:
past: // error: duplicate label 'past'
    asm("cpuid"); // error: inline assembly is not supported
}
