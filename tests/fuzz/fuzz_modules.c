// The body of a bytecode file, given a right checksum: the loader, the verifier and the engines.
#include "tests/fuzz/harness.h"
#include "vm/module_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Buffer file = {0};
    module_file_wrap((Bytes){(const char *)data, size}, &file);
    exercise(LANGUAGE_BYTECODE, buffer_bytes(&file));
    buffer_free(&file);
    return 0;
}
