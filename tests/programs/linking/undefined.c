extern int missing;
int compute(int), conpute(int);
int compute(int n) { return n; }

int main(void) {
    missing = 1;       // error: undefined reference to 'missing'
    missing = 2;
    return conpute(1); // error: did you mean 'compute'
}
