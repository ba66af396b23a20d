// mode: check

const int limit = 5;

int main(void) {
    *(int *)&limit = 6; // fault: read_only_write write to limit, but limit is read-only
}
