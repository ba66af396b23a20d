// The process that forks the workers, on the daemon's orders.
#pragma once

#include "sandbox/worker/work.h"

// What a confined worker does with its task.
typedef void TaskServer(Workshop *workshop, const Task *task);

// The whole of the worker program. Returns its exit code.
int zygote_main(TaskServer *serve);
