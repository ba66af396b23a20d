// cloche-worker: the only program that ever parses or runs a user's code.
#include "sandbox/worker/zygote.h"

int main(void) {
    return zygote_main(serve_task);
}
