// Piston's routes.
#pragma once

#include "server/exchange.h"

extern const Route piston_routes[];
