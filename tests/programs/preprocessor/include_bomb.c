#if __INCLUDE_LEVEL__ < 100
#include __FILE__ // error: too much text
#include __FILE__
#endif
