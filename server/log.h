// The log: one JSON object a line, on stderr.
#pragma once

#include "base/buffer.h"

// From here on a thread does the writing, so that a stalled reader cannot stall the service.
void log_start(void);
// Writes what is left, waiting a second at most.
void log_stop(void);

// Appends `{"time":"...","level":"..."`, for the caller to add members.
void log_open_line(Buffer *line, const char *level);
// Closes the line, writes it and frees it.
void log_close_line(Buffer *line);
uint64_t log_dropped_lines(void);
