int main(void) {
    char *text = "constant";
    text[0] = 'C'; // fault: read_only_write
}
