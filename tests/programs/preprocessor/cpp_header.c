#include <iostream> // error: C++
