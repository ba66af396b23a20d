int main(int argc, char **argv) {
    (void)argv;
    return 10 / (argc - 1); // fault: division_by_zero
}
