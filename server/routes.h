// Finding the route of a request.
#pragma once

#include "server/exchange.h"

typedef struct {
    const Route *route; // with the path, and with the method too if there is one; or NULL
    bool has_method;
    Bytes parameter;
    char allowed_methods[64]; // for the path, as an Allow header
} RouteMatch;

RouteMatch find_route(const char *method, const char *path);
