// `Prefer: respond-async`, and /jobs/ID.
#pragma once

#include "server/exchange.h"
#include "server/jobs/job.h"

bool prefers_job(const Exchange *exchange);
// Checks a request to /run or /judge, stores it, and answers 202.
void submit_job(Exchange *exchange, JobKind kind);
