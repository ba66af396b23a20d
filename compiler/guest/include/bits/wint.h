// A wide character or the end of a file.
#pragma once

typedef unsigned int wint_t;
#define WEOF 0xffffffffu
