// POST /judge.
#pragma once

#include "server/exchange.h"

extern const Route judge_routes[];
