// The other source languages. The first byte chooses among them.
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const Language languages[] = {LANGUAGE_MINIC, LANGUAGE_ASM, LANGUAGE_CARP,
                                         LANGUAGE_MINIVM};
    if (size)
        exercise(languages[data[0] % COUNT_OF(languages)],
                 (Bytes){(const char *)data + 1, size - 1});
    return 0;
}
