#define HEADER(name) #name
#include "once.h"
#include "./once.h"
#include HEADER(guarded.h)
#include <guarded.h>

int main(void) {
#define X(value) +value
    return ONCE + GUARDED // exit: 36
#include "list.h"
#undef X
#define X(value) +10 * value
#include "folder/../list.h"
        ;
}
