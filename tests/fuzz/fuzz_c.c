// C source: decoding, the preprocessor, the parser, code generation and then the engines.
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    exercise(LANGUAGE_C, (Bytes){(const char *)data, size});
    return 0;
}
