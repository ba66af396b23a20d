#ifndef GUARD
#define GUARD
enum { GUARDED = 2 };
#endif
