// Formats and the text that they read. An input is a byte that chooses the function, the format, a
// newline and the text.
#include "base/text.h"
#include "tests/fuzz/harness.h"

static const char guest[] =
    "#include <locale.h>\n"
    "#include <stdio.h>\n"
    "#include <stdlib.h>\n"
    "#include <string.h>\n"
    "#include <wchar.h>\n"
    "static char format[200], text[200], out[64];\n"
    "static wchar_t wide_format[200], wide_text[200];\n"
    "static long double a[4], b[4], c[4];\n"
    "#define VALUES -42, text, 2.5e-7, -1e300L, 123456789012L, wide_text, a, 1 / 3.0, 0\n"
    "int main(void) {\n"
    "    int choice = getchar();\n"
    "    fgets(format, sizeof format, stdin);\n"
    "    format[strcspn(format, \"\\n\")] = 0;\n"
    "    if (choice & 8) setlocale(LC_ALL, \"C.UTF-8\");\n"
    "    choice &= 7;\n"
    "    if (choice > 1) fread(text, 1, sizeof text - 1, stdin);\n"
    "    mbstowcs(wide_text, text, 199);\n"
    "    if (choice == 1 || choice > 5) mbstowcs(wide_format, format, 199);\n"
    "    switch (choice) {\n"
    "    case 0: return scanf(format, a, b, c, out);\n"
    "    case 1: return wscanf(wide_format, a, b, c, out);\n"
    "    case 2: return sscanf(text, format, a, b, c, text, format);\n"
    "    case 3: return printf(format, VALUES);\n"
    "    case 4: return snprintf(out, sizeof out, format, format, VALUES);\n"
    "    case 5: return strtold(text, 0) + strtof(text, 0) > strtol(text, 0, *format);\n"
    "    case 6: return swscanf(wide_text, wide_format, a, b, c, out);\n"
    "    default: return wprintf(wide_format, VALUES) + swprintf((void *)a, 16, wide_format, "
    "VALUES);\n"
    "    }\n"
    "}\n";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Compilation *compilation;
    if (!compilation)
        compilation = compile_input(LANGUAGE_C, bytes_of(guest));
    REQUIRE(compilation->program, "%.*s", (int)compilation->text.size, compilation->text.data);
    RunOptions options = {.input = {(const char *)data, size},
                          .engine = ENGINE_INTERPRETER,
                          .check = size && data[0] & 16};
    run_briefly(compilation->program, options);
    return 0;
}
