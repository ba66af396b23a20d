extern int table[], (*hooks[])(void);
int other_own(void), chosen(void);
inline int square(int n) { return n * n; }
