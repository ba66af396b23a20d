// mode: check

int main(int argc, char **argv) {
    int side = 100000 * argc;
    long area = side * side; // fault: signed_overflow 100000 * 100000
}
