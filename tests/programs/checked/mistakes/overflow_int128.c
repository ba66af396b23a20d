// mode: check

int main(void) {
    __int128 n = (__int128)1 << 126;
    n += n; // fault: signed_overflow does not fit in an __int128
}
