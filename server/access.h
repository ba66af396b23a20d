// Who may use the service, and how often.
#pragma once

#include "server/server.h"

// NULL, with the reason in `error`, for a bad token, token file or origin.
Access *access_create(const Settings *settings, Buffer *error);
void access_destroy(Access *access);

bool access_needs_token(const Access *access);
// Which of the tokens this is, counting from 1, or 0. The time taken does not depend on them.
uint32_t access_find_token(const Access *access, const char *token);
bool access_allows_origin(const Access *access, const char *origin);
// Counts a request of the client that `key` names. Returns 0, or the seconds that it has to wait.
uint64_t access_throttle(Access *access, Bytes key, uint64_t now_us);
