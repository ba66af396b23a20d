// The wide character type.
#pragma once

typedef int wchar_t;
