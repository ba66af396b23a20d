#include <conio.h> // error: Windows
