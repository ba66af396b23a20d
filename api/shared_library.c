// Finds a shared library and its functions with dlopen.
#include "api/shared_library.h"

#include <dlfcn.h>
#include <string.h>

bool shared_library_load(const SharedLibrary *library, void *table, Buffer *error) {
    void *handle = NULL;
    for (const char *const *file = library->files; *file && !handle; file++)
        handle = dlopen(*file, RTLD_NOW | RTLD_LOCAL);
    if (!handle) {
        buffer_format(error, "a library is not installed: %s", dlerror());
        return false;
    }
    for (size_t i = 0; i < library->function_count; i++) {
        void *function = dlsym(handle, library->function_names[i]);
        if (!function) {
            buffer_format(error, "a library is too old: %s", dlerror());
            return false;
        }
        memcpy((char *)table + i * sizeof function, &function, sizeof function);
    }
    return true;
}
