#include "shared.h"

static int own = 2;
int table[] = {10, 20, 30};
int (*hooks[])(void) = {other_own};
extern int square(int);

int other_own(void) { return own; }
int chosen(void) { return 7; }
