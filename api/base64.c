#include "api/base64.h"

#include <string.h>

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void append_base64(Buffer *text, Bytes bytes) {
    char *out = buffer_extend(text, (bytes.size + 2) / 3 * 4);
    for (size_t i = 0; out && i < bytes.size; i += 3) {
        size_t count = min_u64(3, bytes.size - i);
        uint32_t group = 0;
        for (size_t j = 0; j < count; j++)
            group |= (uint32_t)(unsigned char)bytes.data[i + j] << (16 - 8 * j);
        for (size_t j = 0; j < 4; j++)
            *out++ = j <= count ? alphabet[group >> (18 - 6 * j) & 63] : '=';
    }
}

enum { INVALID, SPACE, PADDING, FIRST_DIGIT };

static void classify_bytes(unsigned char classes[256]) {
    memset(classes, INVALID, 256);
    for (int digit = 0; digit < 64; digit++)
        classes[(int)alphabet[digit]] = (unsigned char)(FIRST_DIGIT + digit);
    classes['-'] = classes['+'];
    classes['_'] = classes['/'];
    classes[' '] = classes['\t'] = classes['\r'] = classes['\n'] = SPACE;
    classes['='] = PADDING;
}

bool decode_base64(Arena *arena, Bytes text, Bytes *bytes) {
    unsigned char classes[256];
    classify_bytes(classes);
    char *out = arena_alloc(arena, text.size / 4 * 3 + 3);
    size_t size = 0, padding = 0;
    uint32_t bits = 0, bit_count = 0;
    for (size_t i = 0; i < text.size; i++) {
        unsigned class = classes[(unsigned char)text.data[i]];
        if (class == INVALID || (class >= FIRST_DIGIT && padding))
            return false;
        padding += class == PADDING;
        if (class < FIRST_DIGIT)
            continue;
        bits = bits << 6 | (class - FIRST_DIGIT);
        bit_count += 6;
        if (bit_count >= 8) {
            bit_count -= 8;
            out[size++] = (char)(bits >> bit_count);
        }
    }
    *bytes = (Bytes){out, size};
    // Six bits left over are a lone digit, which no encoder writes.
    return bit_count != 6 && padding <= bit_count / 2;
}
