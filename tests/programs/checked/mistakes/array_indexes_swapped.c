// mode: check

int grid[2][5];

int main(void) {
    for (int row = 0; row < 2; row++)
        for (int column = 0; column < 5; column++)
            grid[column][row] = 1; // fault: out_of_bounds write to grid[2], but grid has 2 elements
}
