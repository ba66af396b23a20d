"""Small programs that several test files send."""

import json

SUM = """#include <stdio.h>
int main(void) {
    int a, b;
    if (scanf("%d %d", &a, &b) != 2)
        return 1;
    printf("%d\\n", a + b);
}
"""

CAT = """#include <stdio.h>
int main(void) {
    char piece[4096];
    for (size_t size; (size = fread(piece, 1, sizeof piece, stdin));)
        fwrite(piece, 1, size, stdout);
}
"""

ECHO = """#include <stdio.h>
int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++)
        printf("[%s]", argv[i]);
}
"""

SPIN = '#include <stdio.h>\nint main(void) { puts("spinning"); for (volatile int i;;) i = 0; }\n'
THREE = "int main(void) { return 3; }"


def start_run(daemon, source, **fields):
    """Sends a /run and returns its connection, with the reply unread."""
    connection = daemon.connect()
    connection.request("POST", "/run", json.dumps({"source": source, **fields}))
    return connection


def start_endless_run(daemon):
    limits = {"cycles": 2e11, "time_ms": 120000}
    return start_run(daemon, SPIN, engine="interpreter", limits=limits)


def result_of(connection):
    response = connection.getresponse()
    assert response.status == 200
    result = json.loads(response.read())
    connection.close()
    return result
