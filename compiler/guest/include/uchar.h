// UTF-16 and UTF-32 characters (C17 7.28).
#pragma once

#include <bits/mbstate.h>
#include <bits/size.h>

typedef unsigned short char16_t;
typedef unsigned int char32_t;

size_t mbrtoc16(char16_t *character, const char *bytes, size_t size, mbstate_t *state);
size_t c16rtomb(char *bytes, char16_t character, mbstate_t *state);
size_t mbrtoc32(char32_t *character, const char *bytes, size_t size, mbstate_t *state);
size_t c32rtomb(char *bytes, char32_t character, mbstate_t *state);
