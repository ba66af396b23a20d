// Nothing of the host can be reached, and the clock is the run's own.
#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

int main(void) {
    assert(system(NULL) == 0 && system("cls") == -1 && errno == EPERM);
    assert(fork() == -1 && wait(NULL) == -1 && errno == ECHILD);
    assert(socket(AF_INET, SOCK_STREAM, 0) == -1 && !popen("ls", "r") && execl("/bin/sh", "sh", NULL) == -1);
    assert(!fopen("/etc/passwd", "r") && !fopen("/proc/self/maps", "r") && errno == ENOENT);
    assert(!fopen("../above", "w") && !fopen("/tmp/..", "w") && !fopen("/top", "w") && errno == EACCES);
    assert(!getenv("PATH") && !environ[0] && read(3, &errno, 1) == -1);
    time_t start = time(NULL);
    sleep(3600);
    assert(time(NULL) - start == 3600 && clock() < CLOCKS_PER_SEC);
    int opened = 0;
    while (fopen("/dev/null", "r"))
        opened++;
    assert(opened == 1021 && errno == EMFILE);
}
