// Streams and descriptors on files in memory.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define SHOW(expression) (errno = 0, show(#expression, (long)(expression)))
static void show(const char *expression, long value) {
    printf("%s = %ld %s\n", expression, value, value <= 0 && errno != ENOTTY && errno ? strerror(errno) : "");
}

static void dump(const char *name) {
    FILE *file = fopen(name, "rb");
    printf("%s: ", name);
    for (int byte; (byte = getc(file)) != EOF;)
        printf(byte >= ' ' ? "%c" : "\\%d", byte);
    putchar('\n');
    fclose(file);
}

static void streams(void) {
    char line[8], *grown = NULL;
    size_t capacity = 0;
    fpos_t position;
    SHOW(fopen("missing.txt", "r"));
    SHOW(fopen("no/such/folder", "w"));
    SHOW(fopen("a.txt", "z"));
    FILE *file = fopen("a.txt", "w");
    SHOW(fputs("first line\nsecond\n", file));
    SHOW(getc(file));
    SHOW(ferror(file));
    SHOW(ftell(file));
    SHOW(fclose(file));
    SHOW(fopen("./a.txt", "wx"));
    file = fopen("a.txt", "a");
    SHOW(ftell(file));
    fputs("third", file);
    dump("a.txt");
    fclose(file);
    file = fopen("a.txt", "r+");
    while (fgets(line, sizeof line, file))
        printf("[%s]", line);
    SHOW(feof(file));
    SHOW(fseek(file, -100, SEEK_CUR));
    SHOW(fseek(file, 6, SEEK_SET));
    SHOW(feof(file));
    fgetpos(file, &position);
    SHOW(fwrite("LINE", 2, 2, file));
    SHOW(fseek(file, 2, SEEK_END));
    putc('!', file);
    fsetpos(file, &position);
    SHOW(getc(file));
    SHOW(ungetc('l', file));
    SHOW(ftell(file));
    SHOW(getline(&grown, &capacity, file));
    SHOW(capacity);
    SHOW(getdelim(&grown, &capacity, 'h', file));
    SHOW(fread(line, 4, 2, file));
    SHOW(getline(&grown, &capacity, file));
    free(grown);
    fclose(file);
    SHOW(rename("a.txt", "b.txt"));
    dump("b.txt");
    SHOW(remove("a.txt"));
    SHOW(remove("b.txt"));
}

static void descriptors(void) {
    char bytes[8] = "";
    struct stat status;
    int file = open("c.bin", O_RDWR | O_CREAT | O_TRUNC, 0600), copy = dup(file);
    SHOW(copy - file);
    SHOW(write(file, "0123456789", 10));
    SHOW(lseek(copy, -4, SEEK_CUR));
    SHOW(read(file, bytes, 7));
    SHOW(read(file, bytes, 7));
    SHOW(pread(file, bytes, 2, 1));
    SHOW(pwrite(file, "x", 1, 2));
    SHOW(ftruncate(file, 5));
    SHOW(fstat(file, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : -1);
    char *mapped = mmap(NULL, 5, PROT_READ, MAP_PRIVATE, file, 0);
    printf("%s %s\n", bytes, mapped);
    munmap(mapped, 5);
    SHOW(unlink("c.bin"));
    SHOW(access("c.bin", F_OK));
    SHOW(close(file));
    SHOW(close(file));
    FILE *stream = fdopen(copy, "r");
    rewind(stream);
    SHOW(getc(stream));
    fclose(stream);
    SHOW(write(0 - 1, "x", 1));
    SHOW(mkdir("folder", 0700));
    SHOW(close(creat("folder/inner", 0600)));
    SHOW(rmdir("folder"));
    SHOW(unlink("folder/inner") + rmdir("folder"));
}

static void memory_streams(void) {
    char fixed[12], *text;
    size_t size;
    FILE *stream = fmemopen(fixed, sizeof fixed, "w");
    fprintf(stream, "%d apples", 3);
    fclose(stream);
    stream = open_memstream(&text, &size);
    fputs(fixed, stream);
    fflush(stream);
    printf("%zu %s\n", size, text);
    fprintf(stream, "%9000s", "!");
    fclose(stream);
    printf("%zu %zu\n", size, strlen(text));
    free(text);
}

static void redirection(void) {
    fflush(stdout);
    int saved = dup(1), number;
    freopen("out.txt", "w", stdout);
    printf("41 into the file\n");
    fflush(stdout);
    dup2(saved, 1);
    dump("out.txt");
    freopen("out.txt", "r", stdin);
    SHOW(scanf("%d", &number) + number);
    stdin = fopen("out.txt", "r");
    SHOW(getchar());
    fclose(stdin);
    remove("out.txt");
}

int main(void) {
    streams();
    descriptors();
    memory_streams();
    redirection();
    // What stdout holds comes after a direct write, and `_exit` drops it.
    fflush(stdout);
    printf("buffered\n");
    write(1, "direct\n", 7);
    fflush(stdout);
    printf("lost\n");
    _exit(0);
}
