// The range of wchar_t.
#pragma once

#define WCHAR_MIN (-2147483647 - 1)
#define WCHAR_MAX 2147483647
