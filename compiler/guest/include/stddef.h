// Common definitions (C17 7.19).
#pragma once

#include <bits/size.h>
#include <bits/wchar.h>

typedef long ptrdiff_t;
typedef struct {
    long long __integer;
    long double __floating;
} max_align_t;

#define offsetof(type, member) __builtin_offsetof(type, member)
