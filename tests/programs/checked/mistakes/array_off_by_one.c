// mode: check

int main(void) {
    int scores[10];
    for (int i = 0; i <= 10; i++)
        scores[i] = i; // fault: out_of_bounds write to scores[10], but scores has 10 elements (declared on line 4)
}
