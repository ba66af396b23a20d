// Sending a result to a client's callback URL, on a thread of its own.
#pragma once

#include "base/buffer.h"

#include <uv.h>

typedef struct Delivery Delivery;

// Whether libcurl can be loaded. Call it once, before there are other threads.
bool deliveries_prepare(Buffer *error);

// PUTs the JSON, with retries. `done` comes from the loop with NULL, or with why the last try
// failed. Copies its arguments. NULL if it could not start.
Delivery *delivery_start(uv_loop_t *loop, const char *url, Bytes json,
                         void (*done)(void *context, const char *failure), void *context);
// Before `done`, which then never comes. The loop stays alive until the thread has noticed.
void delivery_cancel(Delivery *delivery);
