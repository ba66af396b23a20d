struct Node {
    int value;
};

int main() {
    Node* node = new Node[1.5]; // error: the number of elements must be an integer
    node = new 3; // error: expected a type after 'new'
    return twice(1, 2); // error: too many arguments to 'twice'
}

int twice(int x) {
    return (2 * x; // error: expected ')'
}
