// The commands of the `cloche` program. Each returns the process's exit code; main.c lists them.
#pragma once

#include "sandbox/pool.h"
#include "server/settings.h"

enum { EXIT_USAGE = 2 };

int serve_command(Settings *settings);
int run_command(Settings *settings);
int compile_command(Settings *settings);
int dump_command(Settings *settings);
int judge_command(Settings *settings);

// Shared by the commands, in local.c and local_task.c.

// Prints "cloche: ", the text and a newline on stderr.
void complain(const char *format, ...) PRINTF_LIKE(1);
// "-" is stdin. A NUL follows the content. False after complaining.
bool read_file(Arena *arena, const char *path, Bytes *content);
// One read, appended. Returns the count, 0 at the end, or -1 with errno set.
ssize_t read_some(int fd, Buffer *content);
// The task that the flags ask for, on these source files, with no stdin. False after complaining.
bool task_from_files(Settings *settings, const char *const *paths, uint32_t count, Task *task);
// A pool on libuv's default loop. NULL after complaining.
Pool *start_pool(const Settings *settings, uint32_t workers, uint32_t spares);
void stop_pool(Pool *pool);
