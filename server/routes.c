#include "server/routes.h"

#include "server/pages.h"

#include <string.h>

extern const Route run_routes[], service_routes[];
extern const Route judge_routes[], job_routes[], judge0_routes[], piston_routes[];

// Searched in this order.
static const Route *const route_tables[] = {
    run_routes, service_routes, page_routes, judge_routes, job_routes, judge0_routes, piston_routes,
};

static bool path_matches(const char *pattern, const char *path, Bytes *parameter) {
    *parameter = (Bytes){"", 0};
    while (*pattern) {
        if (*pattern == '*') {
            *parameter = (Bytes){path, strlen(path)};
            return true;
        }
        if (*pattern == '{') {
            *parameter = (Bytes){path, strcspn(path, "/")};
            if (!parameter->size)
                return false;
            path += parameter->size;
            pattern += strcspn(pattern, "}") + 1;
        } else if (*pattern++ != *path++) {
            return false;
        }
    }
    return !*path || strcmp(path, "/") == 0;
}

static void allow_method(RouteMatch *match, const char *method) {
    char *list = match->allowed_methods;
    size_t size = strlen(list);
    if (!strstr(list, method))
        snprintf(list + size, sizeof match->allowed_methods - size, "%s%s", size ? ", " : "",
                 strcmp(method, "GET") == 0 ? "GET, HEAD" : method);
}

RouteMatch find_route(const char *method, const char *path) {
    if (strcmp(method, "HEAD") == 0)
        method = "GET";
    RouteMatch match = {0};
    for (size_t i = 0; i < COUNT_OF(route_tables); i++) {
        for (const Route *route = route_tables[i]; route->method; route++) {
            Bytes parameter;
            // A catch-all is only for the paths that no other route has.
            bool is_shadowed = match.route && strchr(route->path, '*');
            if (is_shadowed || !path_matches(route->path, path, &parameter))
                continue;
            if (strcmp(route->method, method) == 0)
                return (RouteMatch){.route = route, .has_method = true, .parameter = parameter};
            match.route = match.route ?: route;
            allow_method(&match, route->method);
        }
    }
    return match;
}
