// mode: check

int main(void) {
    struct {
        unsigned ready : 1, : 15, count : 16;
    } s;
    s.ready = 1;
    return s.ready + s.count; // fault: uninitialized_read a bit-field of s is read before it is given a value
}
