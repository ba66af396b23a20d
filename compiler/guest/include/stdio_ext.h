// Discarding what a stream has buffered.
#pragma once

#include <stdio.h>

void __fpurge(FILE *stream);
