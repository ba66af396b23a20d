// Input and output (C17 7.21), with POSIX's and GNU's additions.
#pragma once

#include <bits/file.h>
#include <bits/offset.h>
#include <bits/size.h>
#include <bits/va_list.h>

typedef struct {
    long __position, __state;
} fpos_t;

#define EOF (-1)
#define BUFSIZ 8192
#define FILENAME_MAX 4096
#define FOPEN_MAX 16
#define TMP_MAX 238328
#define L_tmpnam 20
#define P_tmpdir "/tmp"
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

extern FILE *stdin, *stdout, *stderr;

#define __PRINTS(format, first) __attribute__((__format__(__printf__, format, first)))
#define __SCANS(format, first) __attribute__((__format__(__scanf__, format, first)))

int printf(const char *format, ...) __PRINTS(1, 2);
int fprintf(FILE *stream, const char *format, ...) __PRINTS(2, 3);
int sprintf(char *text, const char *format, ...) __PRINTS(2, 3);
int snprintf(char *text, size_t size, const char *format, ...) __PRINTS(3, 4);
int dprintf(int descriptor, const char *format, ...) __PRINTS(2, 3);
int asprintf(char **text, const char *format, ...) __PRINTS(2, 3);
int vprintf(const char *format, va_list arguments);
int vfprintf(FILE *stream, const char *format, va_list arguments);
int vsprintf(char *text, const char *format, va_list arguments);
int vsnprintf(char *text, size_t size, const char *format, va_list arguments);
int vdprintf(int descriptor, const char *format, va_list arguments);
int vasprintf(char **text, const char *format, va_list arguments);

int scanf(const char *format, ...) __SCANS(1, 2);
int fscanf(FILE *stream, const char *format, ...) __SCANS(2, 3);
int sscanf(const char *text, const char *format, ...) __SCANS(2, 3);
int vscanf(const char *format, va_list arguments);
int vfscanf(FILE *stream, const char *format, va_list arguments);
int vsscanf(const char *text, const char *format, va_list arguments);

int getchar(void);
int getc(FILE *stream);
int fgetc(FILE *stream);
int ungetc(int character, FILE *stream);
int getw(FILE *stream);
char *gets(char *text);
char *fgets(char *text, int size, FILE *stream);
ssize_t getline(char **line, size_t *capacity, FILE *stream);
ssize_t getdelim(char **line, size_t *capacity, int delimiter, FILE *stream);
size_t fread(void *items, size_t size, size_t count, FILE *stream);

int putchar(int character);
int putc(int character, FILE *stream);
int fputc(int character, FILE *stream);
int putw(int word, FILE *stream);
int puts(const char *text);
int fputs(const char *text, FILE *stream);
size_t fwrite(const void *items, size_t size, size_t count, FILE *stream);
void perror(const char *prefix);

FILE *fopen(const char *name, const char *mode);
FILE *freopen(const char *name, const char *mode, FILE *stream);
FILE *fdopen(int descriptor, const char *mode);
FILE *fmemopen(void *memory, size_t size, const char *mode);
FILE *open_memstream(char **text, size_t *size);
FILE *tmpfile(void);
FILE *popen(const char *command, const char *mode);
int pclose(FILE *stream);
int fclose(FILE *stream);
int fflush(FILE *stream);
int fileno(FILE *stream);
int feof(FILE *stream);
int ferror(FILE *stream);
void clearerr(FILE *stream);
void setbuf(FILE *stream, char *buffer);
void setbuffer(FILE *stream, char *buffer, size_t size);
void setlinebuf(FILE *stream);
int setvbuf(FILE *stream, char *buffer, int mode, size_t size);

int fseek(FILE *stream, long offset, int origin);
int fseeko(FILE *stream, off_t offset, int origin);
long ftell(FILE *stream);
off_t ftello(FILE *stream);
void rewind(FILE *stream);
int fgetpos(FILE *stream, fpos_t *position);
int fsetpos(FILE *stream, const fpos_t *position);

int remove(const char *name);
int rename(const char *old_name, const char *new_name);
char *tmpnam(char *name);

void flockfile(FILE *stream);
int ftrylockfile(FILE *stream);
void funlockfile(FILE *stream);
int getchar_unlocked(void);
int getc_unlocked(FILE *stream);
int fgetc_unlocked(FILE *stream);
char *fgets_unlocked(char *text, int size, FILE *stream);
size_t fread_unlocked(void *items, size_t size, size_t count, FILE *stream);
int putchar_unlocked(int character);
int putc_unlocked(int character, FILE *stream);
int fputc_unlocked(int character, FILE *stream);
int fputs_unlocked(const char *text, FILE *stream);
size_t fwrite_unlocked(const void *items, size_t size, size_t count, FILE *stream);
int fflush_unlocked(FILE *stream);
int feof_unlocked(FILE *stream);
int ferror_unlocked(FILE *stream);
