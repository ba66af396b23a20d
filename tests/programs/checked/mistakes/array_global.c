// mode: check

int counts[26], other[26];

int main(void) {
    for (const char *c = "ab{"; *c; c++)
        counts[*c - 'a']++; // fault: out_of_bounds counts[26], but counts has 26 elements (declared on line 3)
}
