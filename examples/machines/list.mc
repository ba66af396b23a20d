// miniC: builds the list 1, 2, … 10 and returns its sum.
// exit: 55
struct Node {
    int value;
    Node* next;
};

int main() {
    Node* list = NULL;
    int n = 10;
    while (n > 0) {
        list = prepend(n, list);
        n -= 1;
    }
    return sum(list);
}

Node* prepend(int value, Node* rest) {
    Node* node = new Node;
    node->value = value;
    node->next = rest;
    return node;
}

int sum(Node* list) {
    if (list == NULL)
        return 0;
    return list->value + sum(list->next);
}
