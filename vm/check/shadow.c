// Operations on ranges of the shadow bits.
#include "vm/check/shadow.h"

void shadow_fill(uint8_t *shadow, uint32_t address, uint32_t size, bool is_unset) {
    uint64_t bits = is_unset ? UINT64_MAX : 0;
    if (size <= SHADOW_WORD_BITS) {
        shadow_put(shadow, address, size, bits);
        return;
    }
    if (!is_unset && shadow_find_unset(shadow, address, size) == size)
        return;
    uint32_t head = -address % 8;
    uint32_t tail = (size - head) % 8;
    shadow_put(shadow, address, head, bits);
    memset(shadow + (address + head) / 8, (uint8_t)bits, (size - head) / 8);
    shadow_put(shadow, address + size - tail, tail, bits);
}

uint32_t shadow_find_unset(const uint8_t *shadow, uint32_t address, uint32_t size) {
    for (uint32_t done = 0; done < size; done += SHADOW_WORD_BITS) {
        uint64_t bits = shadow_get(shadow, address + done, min_u64(size - done, SHADOW_WORD_BITS));
        if (bits)
            return done + __builtin_ctzll(bits);
    }
    return size;
}

void shadow_move(uint8_t *shadow, uint32_t to, uint32_t from, uint32_t size) {
    for (uint32_t done = 0; done < size; done += SHADOW_WORD_BITS) {
        uint32_t count = min_u64(size - done, SHADOW_WORD_BITS);
        uint32_t offset = to < from ? done : size - done - count;
        shadow_put(shadow, to + offset, count, shadow_get(shadow, from + offset, count));
    }
}
