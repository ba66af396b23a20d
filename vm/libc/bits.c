// Integer arithmetic: abs, and gcc's builtins that count and reverse bits.
#include "vm/libc/state.h"

// A count of zeros in zero is the width, as the lzcnt and tzcnt instructions give it.
#define FOR_WIDTH(suffix, field, bits)                                                    \
    BUILTIN(abs##suffix) {                                                                \
        uint64_t value = arguments[0].field;                                              \
        result->u64 = value >> (bits - 1) ? -value : value;                               \
    }                                                                                     \
    BUILTIN(popcount##suffix) {                                                           \
        result->i64 = __builtin_popcountll(arguments[0].field);                           \
    }                                                                                     \
    BUILTIN(parity##suffix) {                                                             \
        result->i64 = __builtin_parityll(arguments[0].field);                             \
    }                                                                                     \
    BUILTIN(clz##suffix) {                                                                \
        uint64_t value = arguments[0].field;                                              \
        result->i64 = value ? __builtin_clzll(value) - (64 - bits) : bits;                \
    }                                                                                     \
    BUILTIN(ctz##suffix) {                                                                \
        result->i64 = arguments[0].field ? __builtin_ctzll(arguments[0].field) : bits;    \
    }                                                                                     \
    BUILTIN(ffs##suffix) {                                                                \
        result->i64 = arguments[0].field ? __builtin_ctzll(arguments[0].field) + 1 : 0;   \
    }                                                                                     \
    BUILTIN(clrsb##suffix) {                                                              \
        result->i64 = __builtin_clrsbll((int##bits##_t)arguments[0].field) - (64 - bits); \
    }

FOR_WIDTH(, u32, 32)
FOR_WIDTH(l, u64, 64)

BUILTIN(bswap16) {
    result->u64 = __builtin_bswap16((uint16_t)arguments[0].u32);
}

BUILTIN(bswap32) {
    result->u64 = __builtin_bswap32(arguments[0].u32);
}

BUILTIN(bswap64) {
    result->u64 = __builtin_bswap64(arguments[0].u64);
}

// clang-format off
#define BIT_ROWS(name, narrow, wide, cycles) \
    ALIAS(__builtin_##name, name, narrow, cycles, BUILTIN_ARITHMETIC), \
    ALIAS(__builtin_##name##l, name##l, wide, cycles, BUILTIN_ARITHMETIC), \
    ALIAS(__builtin_##name##ll, name##l, wide, cycles, BUILTIN_ARITHMETIC)
// clang-format on

const Builtin bit_builtins[] = {
    ROW(abs, "i:i", 2, BUILTIN_ARITHMETIC),
    ALIAS(labs, absl, "l:l", 2, BUILTIN_ARITHMETIC),
    ALIAS(llabs, absl, "l:l", 2, BUILTIN_ARITHMETIC),
    ALIAS(imaxabs, absl, "l:l", 2, BUILTIN_ARITHMETIC),
    ROW(ffs, "i:i", 4, BUILTIN_ARITHMETIC),
    ROW(ffsl, "i:l", 4, BUILTIN_ARITHMETIC),
    ALIAS(ffsll, ffsl, "i:l", 4, BUILTIN_ARITHMETIC),
    BIT_ROWS(popcount, "i:u", "i:z", 2),
    BIT_ROWS(parity, "i:u", "i:z", 4),
    BIT_ROWS(clz, "i:u", "i:z", 2),
    BIT_ROWS(ctz, "i:u", "i:z", 2),
    BIT_ROWS(ffs, "i:i", "i:l", 4),
    BIT_ROWS(clrsb, "i:i", "i:l", 6),
    ALIAS(__builtin_bswap16, bswap16, "u:u", 2, BUILTIN_ARITHMETIC),
    ALIAS(__builtin_bswap32, bswap32, "u:u", 2, BUILTIN_ARITHMETIC),
    ALIAS(__builtin_bswap64, bswap64, "z:z", 2, BUILTIN_ARITHMETIC),
    END_OF_TABLE,
};
