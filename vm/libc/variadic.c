// va_arg, and checked mode's comparison of variadic arguments with what is asked of them.
#include "vm/libc/variadic.h"

enum { ZERO_BYTES = 256, LONGEST_QUOTED_CONVERSION = 24 };

void variadics_seek(Machine *machine, Variadics *list, uint32_t position) {
    uint64_t cursor = list->first;
    for (uint32_t i = 1; i < position && variadic_step(machine, &cursor).header.type; i++)
        machine_charge(machine, 12);
    *list = (Variadics){list->first, {cursor, cursor, cursor}, cursor, position - 1};
}

static const char *describe_type(uint32_t type) {
    static const char *const names[SCALAR_COUNT] = {
        [SCALAR_I32] = "an int",       [SCALAR_U32] = "an unsigned int",
        [SCALAR_I64] = "a long",       [SCALAR_U64] = "an unsigned long",
        [SCALAR_PTR] = "a pointer",    [SCALAR_I128] = "an __int128",
        [SCALAR_U128] = "an __int128", [SCALAR_F32] = "a float",
        [SCALAR_F64] = "a double",     [SCALAR_F80] = "a long double",
    };
    if (type >= SCALAR_COUNT)
        return "a struct or union";
    return names[type] ? names[type] : "a small integer";
}

static bool is_integer_word(uint32_t type) {
    return type >= SCALAR_I8 && type <= SCALAR_U64;
}

// An integer of the wrong width is no mistake worth stopping for when its value comes through.
static bool suits(Machine *machine, Variadic entry, Wanted wanted) {
    uint32_t type = entry.header.type;
    if (wanted == WANTS_DOUBLE || wanted == WANTS_LONG_DOUBLE)
        return type == (wanted == WANTS_DOUBLE ? SCALAR_F64 : SCALAR_F80);
    if (type == SCALAR_PTR)
        return wanted != WANTS_INT;
    if (!is_integer_word(type) || wanted == WANTS_DESTINATION)
        return false;
    uint64_t word = variadic_word(machine, entry);
    bool is_long = type == SCALAR_I64 || type == SCALAR_U64;
    switch (wanted) {
    case WANTS_INT:
        return !is_long || (int64_t)word == (int32_t)word;
    case WANTS_LONG:
        return is_long || type == SCALAR_U32 || (int32_t)word >= 0;
    case WANTS_ANY_POINTER:
        return is_long || !word;
    default:
        return false;
    }
}

void variadics_check(Machine *machine, Variadics *list, Wanted wanted, Bytes conversion) {
    static const char *const wants[] = {
        [WANTS_INT] = "an int",
        [WANTS_LONG] = "a long",
        [WANTS_DOUBLE] = "a double",
        [WANTS_LONG_DOUBLE] = "a long double",
        [WANTS_STRING] = "a string",
        [WANTS_ANY_POINTER] = "a pointer",
        [WANTS_DESTINATION] = "the address of a variable",
    };
    Variadic entry = variadic_step(machine, &list->next_in_order);
    list->checked_count++;
    int shown = (int)min_u64(conversion.size, LONGEST_QUOTED_CONVERSION);
    if (!entry.header.type)
        machine_fault(machine, FAULT_FORMAT_MISMATCH,
                      "%s's %.*s needs %s, but no argument is left for it",
                      running_builtin(machine), shown, conversion.data, wants[wanted]);
    if (!suits(machine, entry, wanted))
        machine_fault(machine, FAULT_FORMAT_MISMATCH,
                      "%s's %.*s needs %s, but argument %u after the format is %s%s",
                      running_builtin(machine), shown, conversion.data, wants[wanted],
                      list->checked_count, describe_type(entry.header.type),
                      wanted == WANTS_DESTINATION ? " (is a & missing?)" : "");
}

static void check_va_arg(Machine *machine, Variadic entry, VariadicHeader asked) {
    if (!entry.header.type)
        machine_fault(machine, FAULT_FORMAT_MISMATCH,
                      "va_arg asks for %s, but the call has no more arguments",
                      describe_type(asked.type));
    bool is_suitable =
        entry.header.size == asked.size && passing_of(entry.header) == passing_of(asked) &&
        (entry.header.type == VARIADIC_AGGREGATE) == (asked.type == VARIADIC_AGGREGATE);
    if (!is_suitable && asked.type == SCALAR_PTR)
        is_suitable = suits(machine, entry, WANTS_ANY_POINTER);
    else if (!is_suitable && is_integer_word(asked.type))
        is_suitable = suits(machine, entry, asked.size == 8 ? WANTS_LONG : WANTS_INT);
    if (!is_suitable)
        machine_fault(machine, FAULT_FORMAT_MISMATCH, "va_arg asks for %s, but the argument is %s",
                      describe_type(asked.type), describe_type(entry.header.type));
}

BUILTIN(va_arg) {
    Libc *libc = machine->libc;
    VariadicHeader asked = {arguments[1].u32, arguments[2].u32};
    uint64_t cursor = guest_load_u64(machine, arguments[0].u64);
    if (UNLIKELY(machine->checker)) {
        uint64_t copy = cursor;
        check_va_arg(machine, variadic_step(machine, &copy), asked);
    }
    Variadic entry = variadic_next(machine, &cursor, passing_of(asked));
    if (LIKELY(entry.header.type)) {
        guest_store(machine, arguments[0].u64, cursor, sizeof cursor);
        result->u64 = entry.value;
        return;
    }
    if (!libc->zeros_pointer)
        libc->zeros_pointer = libc_reserve(machine, ZERO_BYTES, "a missing argument");
    result->u64 = libc->zeros_pointer;
}

const Builtin variadic_builtins[] = {
    ALIAS(__cloche_va_arg, va_arg, "p:puu", 18, 0),
    END_OF_TABLE,
};
