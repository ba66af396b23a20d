#include <pthread.h> // error: threads
