// Brackets that headers shared with C++ put round their declarations.
#pragma once

#include <features.h>

#define __BEGIN_DECLS
#define __END_DECLS
