// POSIX descriptors and processes. Calls that would leave the sandbox fail.
#pragma once

#include <bits/getopt.h>
#include <bits/ids.h>
#include <bits/intptr.h>
#include <bits/offset.h>
#include <bits/size.h>

#define _POSIX_VERSION 200809L
#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4
#define _SC_CLK_TCK 2
#define _SC_OPEN_MAX 4
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE 30
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84

extern char **environ;

ssize_t read(int descriptor, void *bytes, size_t size);
ssize_t write(int descriptor, const void *bytes, size_t size);
ssize_t pread(int descriptor, void *bytes, size_t size, off_t offset);
ssize_t pwrite(int descriptor, const void *bytes, size_t size, off_t offset);
off_t lseek(int descriptor, off_t offset, int origin);
int close(int descriptor);
int dup(int descriptor);
int dup2(int descriptor, int copy);
int isatty(int descriptor);
int fsync(int descriptor);
int ftruncate(int descriptor, off_t size);
int truncate(const char *name, off_t size);
int access(const char *name, int mode);
int unlink(const char *name);
char *getcwd(char *name, size_t size);

unsigned int sleep(unsigned int seconds);
int usleep(useconds_t microseconds);
void _exit(int status) __attribute__((__noreturn__));
pid_t getpid(void);
pid_t getppid(void);
uid_t getuid(void);
uid_t geteuid(void);
gid_t getgid(void);
gid_t getegid(void);
int getpagesize(void);
long sysconf(int name);

pid_t fork(void);
pid_t vfork(void);
int pipe(int descriptors[2]);
int chdir(const char *name);
int rmdir(const char *name);
int execl(const char *program, const char *argument, ...);
int execlp(const char *program, const char *argument, ...);
int execv(const char *program, char *const arguments[]);
int execvp(const char *program, char *const arguments[]);
int execve(const char *program, char *const arguments[], char *const environment[]);
long syscall(long number, ...);
