// The tables that hold jobs, and bringing a database up to their present version.
#pragma once

#include "server/jobs/database.h"

// Slots from here on are free for other statements.
enum { SCHEMA_SLOT_COUNT = 1 };

// Safe when several replicas start at once. Refuses a database that a newer cloche has changed.
DatabaseStatus schema_prepare(Database *database);
