// Reversing the bytes of an integer.
#pragma once

#define bswap_16(value) ((unsigned short)__builtin_bswap16(value))
#define bswap_32(value) __builtin_bswap32(value)
#define bswap_64(value) __builtin_bswap64(value)
