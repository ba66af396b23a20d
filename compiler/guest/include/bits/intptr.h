// The signed integer that holds a pointer.
#pragma once

typedef long intptr_t;
