// mode: check
#include <stdio.h>

int main(int argc, char **argv) {
    int grade;
    if (argc > 1)
        grade = 1;
    printf("%d\n",
           grade); // fault: uninitialized_read grade is read
}
