#include <studio.h> // error: did you mean 'stdio.h'
