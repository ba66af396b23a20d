// A signal with no handler ends the run.
#include <signal.h>

int main(void) {
    raise(SIGTERM); // fault: abort SIGTERM
}
