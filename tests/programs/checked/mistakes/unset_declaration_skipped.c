// mode: check

int main(int argc, char **argv) {
    switch (argc) {
    case 0:;
        int bonus = 5;
    case 1:
        return bonus; // fault: uninitialized_read bonus is read
    }
}
