// mode: check

int main(void) {
    int grid[3][4] = {0};
    for (int column = 0; column <= 4; column++)
        grid[1][column] = 1; // fault: out_of_bounds write to grid[1][4], but grid[1] has 4 elements
}
