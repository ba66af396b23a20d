int count; // error: multiple definition of 'count'
int twice(void) { return 2; } // error: multiple definition of 'twice'
