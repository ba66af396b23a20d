// The handlers of Judge0's routes that read or write submissions.
#pragma once

#include "server/exchange.h"

Handler create_submission, create_submission_batch;
Handler show_submission, show_submission_batch, list_submissions, delete_submission;
Handler show_statistics;
