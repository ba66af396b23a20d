// Judge0's routes.
#pragma once

#include "server/exchange.h"

extern const Route judge0_routes[];

// The handlers behind them.
Handler create_submission, create_submission_batch;
Handler show_submission, show_submission_batch, list_submissions, delete_submission;
Handler show_statistics;
