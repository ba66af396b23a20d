// mode: check

int main(int argc, char **argv) {
    int *p;
    {
        int values[argc];
        values[0] = 1;
        p = values;
    }
    return *p; // fault: use_after_return values no longer exists
}
