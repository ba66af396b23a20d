// size_t and NULL, which most headers bring.
#pragma once

typedef unsigned long size_t;
#define NULL ((void *)0)
