// Memory that lasts until the function returns.
#pragma once

#include <bits/size.h>

void *alloca(size_t size);
