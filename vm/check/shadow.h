// One bit for each byte of guest memory: 1 while the byte has no value.
#pragma once

#include "base/common.h"

#include <string.h>

// The whole window, and room for a word read at its last byte.
#define SHADOW_BYTES (4 * GIB / 8 + 8)

enum { SHADOW_WORD_BITS = 56 };

// The bits of up to SHADOW_WORD_BITS bytes, the first byte's lowest.
static inline uint64_t shadow_get(const uint8_t *shadow, uint32_t address, uint32_t size) {
    uint64_t word;
    memcpy(&word, shadow + address / 8, sizeof word);
    return word >> address % 8 & ((1ULL << size) - 1);
}

// Writes only if something changes, so that memory that is always set needs no shadow pages.
static inline void shadow_put(uint8_t *shadow, uint32_t address, uint32_t size, uint64_t bits) {
    uint64_t word;
    memcpy(&word, shadow + address / 8, sizeof word);
    uint64_t changes = (word ^ bits << address % 8) & ((1ULL << size) - 1) << address % 8;
    if (changes) {
        word ^= changes;
        memcpy(shadow + address / 8, &word, sizeof word);
    }
}

void shadow_fill(uint8_t *shadow, uint32_t address, uint32_t size, bool is_unset);
// The offset of the first unset byte, or `size`.
uint32_t shadow_find_unset(const uint8_t *shadow, uint32_t address, uint32_t size);
// The ranges may overlap.
void shadow_move(uint8_t *shadow, uint32_t to, uint32_t from, uint32_t size);
