// mode: check

struct stack {
    int items[4];
    int count;
};

static void push(struct stack *s, int value) {
    s->items[s->count++] = value; // fault: out_of_bounds write to s->items[4], but s->items has 4 elements
}

int main(void) {
    struct stack s = {0};
    for (int i = 0; i < 5; i++)
        push(&s, i);
}
