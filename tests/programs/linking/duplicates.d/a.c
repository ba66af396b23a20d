int count;
int twice(void) { return 1; }
int main(void) { return count; }
