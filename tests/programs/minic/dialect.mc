// Structs and functions are used above their definitions, and `new` gives zeroed memory.
// exit: 42
int main() {
    Tree** forest = new Tree*[3];
    forest[1] = new Tree;
    forest[1]->label = new Label;
    forest[1]->label->text = "abc";
    bool* flags = new bool[initial(forest[1]) - 'a' + 2];
    flags[1] = true;
    if (forest[0] != NULL || forest[1]->left || flags[0] != false || !both(flags[1], 7))
        return 1;
    int* numbers = new int[100];
    numbers[99] += 42;
    return numbers[99];
}

char initial(Tree* tree) {
    return tree->label->text[0];
}

bool both(bool a, bool b) {
    return a == b;
}

struct Tree {
    Tree* left;
    Label* label;
};

struct Label {
    char* text;
};
