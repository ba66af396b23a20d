// limit: heap=1000000
// status: memory_limit
char big[1000001];

int main(void) {
    return big[0];
}
