// The reply of /judge as a table for a terminal.
#pragma once

#include "server/judge/folder.h"

#include <jansson.h>

void print_verdict_table(const json_t *result, const FolderTests *tests);
