#pragma once
enum { ONCE = 1 };
