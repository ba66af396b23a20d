// Pseudo-random numbers, in the sequences that glibc gives.
#include "vm/libc/state.h"

enum { TAP_DISTANCE = 3, DISCARDED_AT_SEEDING = 310, SEED_CYCLES = 3000, STATE48_BYTES = 6 };

// An additive feedback generator: each word is the sum of those 3 and 31 before it.
static inline uint32_t step(RandomState *state) {
    uint32_t front = state->front, rear = state->rear;
    uint32_t sum = state->words[front] += state->words[rear];
    state->front = front == RANDOM_WORDS - 1 ? 0 : front + 1;
    state->rear = rear == RANDOM_WORDS - 1 ? 0 : rear + 1;
    return sum >> 1;
}

// The words start as Park and Miller's sequence.
static __attribute__((noinline)) void seed(RandomState *state, uint32_t value) {
    int64_t word = value ? (int32_t)value : 1;
    for (size_t i = 0; i < RANDOM_WORDS; i++) {
        state->words[i] = (uint32_t)word;
        word = word * 16807 % INT32_MAX;
        word += word < 0 ? INT32_MAX : 0;
    }
    state->front = TAP_DISTANCE;
    state->rear = 0;
    state->is_seeded = true;
    for (int i = 0; i < DISCARDED_AT_SEEDING; i++)
        step(state);
}

BUILTIN(rand) {
    RandomState *state = &machine->libc->random;
    if (UNLIKELY(!state->is_seeded))
        seed(state, 1);
    result->u64 = step(state);
}

BUILTIN(srand) {
    seed(&machine->libc->random, arguments[0].u32);
}

// Three steps of C17's example generator give 11, 10 and 10 bits.
BUILTIN(rand_r) {
    uint32_t state, value = 0;
    memcpy(&state, guest_read(machine, arguments[0].u64, sizeof state), sizeof state);
    for (int i = 0; i < 3; i++) {
        state = state * 1103515245 + 12345;
        value = value << 10 ^ (state >> 16 & (i ? 1023 : 2047));
    }
    guest_store(machine, arguments[0].u64, state, sizeof state);
    result->u64 = value;
}

// POSIX fixes this generator.
static uint64_t step48(uint64_t state) {
    return (state * 0x5deece66d + 0xb) & ((1ULL << 48) - 1);
}

static uint64_t load48(Machine *machine, uint64_t pointer) {
    uint64_t state = 0;
    memcpy(&state, guest_read(machine, pointer, STATE48_BYTES), STATE48_BYTES);
    return state;
}

static uint64_t next48(Machine *machine) {
    RandomState *state = &machine->libc->random;
    return state->state48 = step48(state->state48);
}

static uint64_t next48_at(Machine *machine, uint64_t pointer) {
    uint64_t state = step48(load48(machine, pointer));
    guest_store(machine, pointer, state, STATE48_BYTES);
    return state;
}

BUILTIN(drand48) {
    result->f64 = (double)next48(machine) * 0x1p-48;
}

BUILTIN(erand48) {
    result->f64 = (double)next48_at(machine, arguments[0].u64) * 0x1p-48;
}

BUILTIN(lrand48) {
    result->u64 = next48(machine) >> 17;
}

BUILTIN(nrand48) {
    result->u64 = next48_at(machine, arguments[0].u64) >> 17;
}

BUILTIN(mrand48) {
    result->i64 = (int32_t)(next48(machine) >> 16);
}

BUILTIN(jrand48) {
    result->i64 = (int32_t)(next48_at(machine, arguments[0].u64) >> 16);
}

BUILTIN(srand48) {
    machine->libc->random.state48 = (uint64_t)arguments[0].u32 << 16 | 0x330e;
}

BUILTIN(seed48) {
    RandomState *state = &machine->libc->random;
    uint64_t next = load48(machine, arguments[0].u64);
    if (!state->previous48_pointer)
        state->previous48_pointer = libc_reserve(machine, STATE48_BYTES, "seed48's result");
    guest_store(machine, state->previous48_pointer, state->state48, STATE48_BYTES);
    state->state48 = next;
    result->u64 = state->previous48_pointer;
}

// SplitMix64.
uint64_t next_entropy(Machine *machine) {
    uint64_t word = (uint64_t)machine->options.clock +
                    ++machine->libc->random.entropy_count * 0x9e3779b97f4a7c15;
    word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
    word = (word ^ word >> 27) * 0x94d049bb133111eb;
    return word ^ word >> 31;
}

BUILTIN(arc4random) {
    result->u64 = (uint32_t)next_entropy(machine);
}

BUILTIN(arc4random_uniform) {
    result->u64 = (uint64_t)((uint128_t)next_entropy(machine) * arguments[0].u32 >> 64);
}

const Builtin random_builtins[] = {
    ROW(rand, "i:", 15, BUILTIN_READS_ONLY),
    ROW(srand, "v:u", SEED_CYCLES, BUILTIN_READS_ONLY),
    ALIAS(random, rand, "l:", 15, BUILTIN_READS_ONLY),
    ALIAS(srandom, srand, "v:u", SEED_CYCLES, BUILTIN_READS_ONLY),
    ROW(rand_r, "i:p", 25, 0),
    ROW(drand48, "d:", 15, BUILTIN_READS_ONLY),
    ROW(lrand48, "l:", 15, BUILTIN_READS_ONLY),
    ROW(mrand48, "l:", 15, BUILTIN_READS_ONLY),
    ROW(erand48, "d:p", 40, 0),
    ROW(nrand48, "l:p", 40, 0),
    ROW(jrand48, "l:p", 40, 0),
    ROW(srand48, "v:l", 12, BUILTIN_READS_ONLY),
    ROW(seed48, "p:p", 40, 0),
    ROW(arc4random, "u:", 15, BUILTIN_READS_ONLY),
    ROW(arc4random_uniform, "u:u", 15, BUILTIN_READS_ONLY),
    END_OF_TABLE,
};
