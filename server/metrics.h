// What the service counts, in Prometheus's text format.
#pragma once

#include "server/server.h"

Metrics *metrics_create(void);
void metrics_destroy(Metrics *metrics);
// `route` is a path from a route table, never one that a client chose.
void metrics_count_request(Metrics *metrics, const char *route, int status, double seconds);

void write_metrics(Buffer *text, const Server *server);
// `type` is "counter" or "gauge".
void write_metric(Buffer *text, const char *name, const char *type, const char *help,
                  uint64_t value);
