// The parts of calling that all engines share: the large area, indirect calls, and setjmp.
#include "vm/guest.h"

enum { STACK_ALIGNMENT = 16 };

static uint32_t empty_floor(const Machine *machine) {
    return STACK_TOP - (uint32_t)machine->options.limits.stack_bytes;
}

uint32_t machine_alloca(Machine *machine, uint64_t size, uint32_t alignment) {
    uint64_t top = machine->large_start + (machine->stack_floor - empty_floor(machine));
    uint64_t address = align_up(top, alignment);
    uint64_t taken = align_up(address - top + min_u64(size, UINT32_MAX), STACK_ALIGNMENT);
    if (machine->stack_floor + taken > machine->sp)
        machine_trap(machine, FAULT_STACK_OVERFLOW);
    machine->stack_floor += taken;
    machine->large_peak_bytes =
        max_u64(machine->large_peak_bytes, top + taken - machine->large_start);
    return (uint32_t)address;
}

void machine_release(Machine *machine, uint64_t mark, uint32_t entry_floor) {
    if (mark >= entry_floor && mark <= machine->stack_floor && mark % STACK_ALIGNMENT == 0)
        machine->stack_floor = (uint32_t)mark;
}

uint32_t machine_resolve_call(Machine *machine, uint64_t pointer) {
    uint32_t offset = (uint32_t)pointer - FUNCTION_BASE, index = offset / FUNCTION_STRIDE;
    if (!pointer)
        machine_fault(machine, FAULT_BAD_CALL, "call through a null function pointer");
    if (offset % FUNCTION_STRIDE || index >= machine->program->module->functions.count ||
        !machine->program->functions[index].is_address_taken)
        machine_fault(machine, FAULT_BAD_CALL,
                      "call through a pointer that does not point to a function (address 0x%x)",
                      (uint32_t)pointer);
    return index;
}

// Which registers x86-64 would pass a type in: general, SSE, or none.
static int register_bank(Scalar type) {
    return type == SCALAR_F80 ? 2 : scalar_is_float(type);
}

// Only the bits that the source type defines, so that every engine gives the same.
static void pass_value(Scalar from_type, const Slot *from, Scalar to_type, Slot *to) {
    uint32_t size = scalar_info[from_type].size;
    Slot value[2] = {{.u64 = size == 4 ? from[0].u32 : from[0].u64},
                     {.u64 = size == 16 ? from[1].u64 : 0}};
    memcpy(to, value, class_slots(scalar_class(to_type)) * sizeof(Slot));
}

void adapt_arguments(const Signature *caller, const Slot *from, const Signature *callee, Slot *to) {
    struct {
        uint32_t parameter, slot;
    } next[3] = {0};
    const Scalar *given = caller->parameters.items;
    for (uint32_t i = 0; i < callee->parameters.count; i++) {
        Scalar wanted = callee->parameters.items[i];
        int bank = register_bank(wanted);
        uint32_t slots = class_slots(scalar_class(wanted));
        memset(to, 0, slots * sizeof(Slot));
        while (next[bank].parameter < caller->parameters.count) {
            Scalar type = given[next[bank].parameter++];
            const Slot *value = &from[next[bank].slot];
            next[bank].slot += class_slots(scalar_class(type));
            if (register_bank(type) == bank) {
                pass_value(type, value, wanted, to);
                break;
            }
        }
        to += slots;
    }
}

void adapt_result(Scalar callee, Scalar caller, Slot *result) {
    if (callee != SCALAR_VOID && register_bank(callee) == register_bank(caller))
        pass_value(callee, result, caller, result);
    else
        result[0].u64 = result[1].u64 = 0;
}

// What a jmp_buf holds. It only names a JumpPoint, so forging one gains nothing.
typedef struct {
    uint64_t index, serial;
} JumpToken;

JumpPoint *machine_setjmp(Machine *machine, uint64_t buffer, Site site) {
    JumpPoint *point = NULL;
    for (uint32_t i = machine->jump_points.count; i-- > 0 && !point;) {
        JumpPoint *known = &machine->jump_points.items[i];
        if (known->sp != machine->sp)
            break;
        machine_charge(machine, 1);
        if (known->site.pc == site.pc && known->stack_floor == machine->stack_floor)
            point = known;
    }
    if (!point) {
        VECTOR_PUSH(
            &machine->arena, &machine->jump_points,
            (JumpPoint){site, machine->sp, machine->stack_floor, ++machine->jump_serial, {0}});
        point = &machine->jump_points.items[machine->jump_points.count - 1];
    }
    JumpToken token = {(uint64_t)(point - machine->jump_points.items), point->serial};
    memcpy(guest_write(machine, buffer, sizeof token), &token, sizeof token);
    return point;
}

static void forget_jumps_below(Machine *machine, uint32_t sp) {
    while (machine->jump_points.count &&
           machine->jump_points.items[machine->jump_points.count - 1].sp < sp)
        machine->jump_points.count--;
}

const JumpPoint *machine_longjmp(Machine *machine, uint64_t buffer) {
    JumpToken token;
    memcpy(&token, guest_read_raw(machine, buffer, sizeof token), sizeof token);
    if (token.index >= machine->jump_points.count ||
        machine->jump_points.items[token.index].serial != token.serial)
        machine_fault(
            machine, FAULT_BAD_CALL,
            "longjmp to a buffer that setjmp has not set, or whose function has returned");
    const JumpPoint *point = &machine->jump_points.items[token.index];
    machine->sp = point->sp;
    machine->stack_floor = point->stack_floor;
    forget_jumps_below(machine, point->sp);
    return point;
}

void machine_forget_jumps(Machine *machine) {
    forget_jumps_below(machine, machine->sp + 1);
}
