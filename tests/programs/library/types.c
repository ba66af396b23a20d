// The sizes and values that programs can print.
#include <errno.h>
#include <fenv.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <locale.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <time.h>
#include <wchar.h>

#define SIZE(type) printf("%s %zu %zu\n", #type, sizeof(type), _Alignof(type))
#define VALUE(name) printf("%s %Lg %zu\n", #name, (long double)(name), sizeof(name))

int main(void) {
    SIZE(FILE), SIZE(fpos_t), SIZE(jmp_buf), SIZE(va_list), SIZE(struct tm), SIZE(struct stat), SIZE(fenv_t);
    SIZE(struct sigaction), SIZE(siginfo_t), SIZE(struct lconv), SIZE(struct rusage), SIZE(mbstate_t);
    SIZE(max_align_t), SIZE(int_fast16_t), SIZE(int_fast8_t), SIZE(wint_t), SIZE(lldiv_t);
    VALUE(INT_MIN), VALUE(ULLONG_MAX), VALUE(INT8_MIN), VALUE(UINT16_MAX), VALUE(INT_FAST32_MAX), VALUE(SIZE_MAX);
    VALUE(FLT_MAX), VALUE(DBL_EPSILON), VALUE(LDBL_MIN), VALUE(FLT_TRUE_MIN), VALUE(RAND_MAX), VALUE(CLOCKS_PER_SEC);
    VALUE(BUFSIZ), VALUE(EILSEQ), VALUE(WEOF), VALUE(UINT64_C(1)), VALUE(offsetof(struct stat, st_size));
    puts(PRId64 " " PRIuFAST16 " " SCNd8 " " PRIXPTR);
}
