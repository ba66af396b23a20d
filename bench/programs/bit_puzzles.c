// Bit tricks: a sudoku solver on masks, the game of life, CRC-32 and a block hash.
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define SIDE 256

static int cells[81], rows[9], columns[9], boxes[9];
static unsigned char world[2][SIDE][SIDE];

static void toggle(int cell, int bit) {
    rows[cell / 9] ^= bit;
    columns[cell % 9] ^= bit;
    boxes[cell / 27 * 3 + cell % 9 / 3] ^= bit;
    cells[cell] ^= bit;
}

static int count_solutions(void) {
    int best = -1, fewest = 10, choices = 0, solutions = 0;
    for (int cell = 0; cell < 81 && fewest > 1; cell++) {
        if (cells[cell])
            continue;
        int free =
            ~(rows[cell / 9] | columns[cell % 9] | boxes[cell / 27 * 3 + cell % 9 / 3]) & 511;
        if (__builtin_popcount(free) < fewest) {
            fewest = __builtin_popcount(free);
            best = cell;
            choices = free;
        }
    }
    if (best < 0)
        return 1;
    for (; choices; choices &= choices - 1) {
        toggle(best, choices & -choices);
        solutions += count_solutions();
        toggle(best, choices & -choices);
    }
    return solutions;
}

static void live(unsigned char from[SIDE][SIDE], unsigned char to[SIDE][SIDE]) {
    for (int r = 0; r < SIDE; r++) {
        for (int c = 0; c < SIDE; c++) {
            int around = -from[r][c];
            for (int dr = -1; dr <= 1; dr++)
                for (int dc = -1; dc <= 1; dc++)
                    around += from[(r + dr + SIDE) % SIDE][(c + dc + SIDE) % SIDE];
            to[r][c] = around == 3 || (around == 2 && from[r][c]);
        }
    }
}

static uint32_t crc(const unsigned char *bytes, size_t size) {
    uint32_t value = ~0u;
    while (size--) {
        value ^= *bytes++;
        for (int bit = 0; bit < 8; bit++)
            value = value & 1 ? value >> 1 ^ 0xedb88320 : value >> 1;
    }
    return ~value;
}

static uint64_t hash(const unsigned char *bytes, size_t size, uint64_t state) {
    for (size_t i = 0; i + 8 <= size; i += 8) {
        uint64_t word;
        memcpy(&word, bytes + i, sizeof word);
        state ^= word * 0x87c37b91114253d5;
        state = (state << 27 | state >> 37) * 5 + 0x52dce729;
    }
    return state;
}

int main(void) {
    for (int cell = 0; cell < 81; cell++) {
        int r = cell / 9, c = cell % 9;
        if (cell * 37 % 81 < 23)
            toggle(cell, 1 << (r * 3 + r / 3 + c) % 9);
    }
    for (int i = 0; i < SIDE * SIDE; i++)
        world[0][i / SIDE][i % SIDE] = i * 2654435761u >> 29 < 3;
    uint64_t digest = 0;
    for (int step = 0; step < 100; step++) {
        live(world[step % 2], world[1 - step % 2]);
        digest += crc(&world[0][0][0], SIDE * SIDE);
        for (int i = 0; i < 20; i++)
            digest = hash(&world[0][0][0], sizeof world, digest);
    }
    printf("%d %llx\n", count_solutions(), (unsigned long long)digest);
    return 0;
}
