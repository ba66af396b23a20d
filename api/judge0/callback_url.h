// Which URLs the service may call back. Without this, any client could make it reach into the
// operator's network.
#pragma once

#include "api/judge0/catalogue.h"

// NULL if the URL is allowed, else the reason.
const char *check_callback_url(const char *url, const Judge0Service *service);
// Whether this is HOST or HOST:PORT, as --callback-host takes.
bool is_callback_host(const char *text);
