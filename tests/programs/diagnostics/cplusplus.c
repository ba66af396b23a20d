#include <stdio.h>
using namespace std; // error: is C++, and only C is supported

int main() {
    cout << "hello" << endl;
}
