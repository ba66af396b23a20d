// Reading input as exercises do, and what is left after a failure.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    int a = -1, b = -1, count;
    char word[8], line[32], letter, *made;
    float single;
    long double extended;
    count = scanf("%d%d", &a, &b);
    printf("%d %d %d\n", count, a, b);
    count = scanf("%d", &a);
    printf("%d %d %c\n", count, a, getchar());
    count = scanf("%7s%c", word, &letter);
    printf("%d %s %c\n", count, word, letter);
    count = scanf("%*[^\n]%*c%31[^\r\n]", line);
    printf("%d [%s]\n", count, line);
    count = scanf("%f,%Lf", &single, &extended);
    printf("%d %.9g %.20Lg\n", count, single, extended);
    count = scanf("%2$d/%1$d %3$ms", &a, &b, &made);
    printf("%d %d %d %s\n", count, a, b, made);
    free(made);
    fflush(stdin);
    printf("%d\n", ungetc('5', stdin));
    count = scanf("%d", &a);
    printf("%d %d\n", count, a);
    count = scanf("%d %d", &a, &b);
    printf("%d %d %d\n", count, a, feof(stdin));
    printf("%d %d\n", scanf("%d", &a), scanf(" "));

    // Numbers and words that straddle the stream's buffer.
    FILE *file = tmpfile();
    for (int i = 0; i < 5000; i++)
        fprintf(file, "%d w%d %d.25\n", i * 7919, i, i);
    rewind(file);
    long sum = 0;
    double value, total = 0;
    while (fscanf(file, "%d %7s %lf%n", &a, word, &value, &count) == 3)
        sum += a + strlen(word) + count, total += value;
    printf("%ld %.2f\n", sum, total);
    fclose(file);
}
