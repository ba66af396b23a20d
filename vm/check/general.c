// The full form of each instruction that is neither arithmetic nor a call.
#include "vm/check/general.h"

#include "vm/check/access.h"
#include "vm/check/calls.h"
#include "vm/check/explain.h"
#include "vm/check/unset.h"
#include "vm/guest.h"

static uint64_t begin_frame_object(Checker *checker, const Instruction *instruction) {
    const Frame *frame = checker->frame;
    uint32_t size = frame->routine->function->objects.items[instruction->a].size;
    const Object *object =
        object_begin(checker, OBJECT_FRAME, frame_object_address(frame, instruction->a), size,
                     frame_instruction_address(frame), false);
    cell_at(frame->cells, frame->action->left)->value.u64 = object->pointer;
    return displace_pointer(object->pointer, instruction->b);
}

static uint64_t add_index(Checker *checker, const Instruction *instruction) {
    const Action *action = checker->frame->action;
    uint64_t pointer = used_value(checker, action->left).u64;
    int64_t index = action->constant.i64;
    if (!action->has_constant) {
        Slot value = used_value(checker, action->right);
        index = instruction->type == SCALAR_I32   ? value.i32
                : instruction->type == SCALAR_U32 ? (int64_t)value.u32
                                                  : value.i64;
    }
    if (instruction->b && (uint64_t)index >= (uint64_t)instruction->b)
        explain_index(checker, pointer, index);
    int64_t bytes = (int64_t)((uint64_t)index * instruction->a);
    if (!tagged_object(checker, pointer))
        return pointer + (uint64_t)bytes;
    // So far that the address would come round again, perhaps into the very same object.
    if (bytes != (int32_t)bytes)
        explain_index(checker, pointer, index);
    return displace_pointer(pointer, bytes);
}

static void make_constant(Checker *checker, const Instruction *instruction, Cell *result) {
    Slot value[2];
    instruction_constant(instruction, value);
    for (uint32_t i = 0; i < class_slots(scalar_class(instruction->type)); i++)
        result[i] = (Cell){value[i], 0};
    if (instruction->flags & FLAG_UNSET)
        mark_unset(checker, result, UINT64_MAX, new_origin(checker, 0));
}

static uint64_t accessed_pointer(Checker *checker, const Action *action) {
    return displace_pointer(used_value(checker, action->left).u64, action->offset);
}

// For the instructions that give one plain word.
static uint64_t compute_word(Checker *checker, const Instruction *instruction) {
    const Action *action = checker->frame->action;
    switch (instruction->op) {
    case OP_OBJECT:
        return begin_frame_object(checker, instruction);
    case OP_INDEX:
        return add_index(checker, instruction);
    case OP_NARROW:
        return narrow_pointer(checker, used_value(checker, action->left).u64, instruction->a);
    case OP_ALLOCA:
        return allocate_on_stack(checker, used_value(checker, action->left).u64, instruction->a);
    case OP_SETJMP:
        set_jump(checker, used_value(checker, action->left).u64);
        return 0;
    default: // `mark`
        return checker->machine->stack_floor;
    }
}

bool perform_action(Checker *checker) {
    Machine *machine = checker->machine;
    const Action *action = checker->frame->action;
    Cell *cells = checker->frame->cells;
    if (action->kind == ACTION_MOVE) {
        const Cell *from = cell_at(cells, action->left);
        require_assigned(checker, from);
        if (from->value.u64 == NEVER_ASSIGNED)
            *cell_at(cells, action->result) = *from;
        else
            copy_cell(checker, cell_at(cells, action->result), from);
        return false;
    }
    const Instruction *instruction = frame_instruction(checker->frame);
    switch (instruction->op) {
    case OP_CONST:
        make_constant(checker, instruction, cell_at(cells, action->result));
        break;
    case OP_LOAD:
        load_cells(checker, instruction, accessed_pointer(checker, action),
                   cell_at(cells, action->result));
        break;
    case OP_STORE:
        store_cells(checker, instruction->type, accessed_pointer(checker, action),
                    action->has_constant ? (Cell[2]){{action->constant, 0}}
                                         : cell_at(cells, action->right));
        break;
    case OP_COPY:
        guest_move(machine, used_value(checker, action->left).u64,
                   used_value(checker, action->right).u64, instruction->a);
        break;
    case OP_ZERO:
        if (instruction->a)
            memset(guest_write(machine, used_value(checker, action->left).u64, instruction->a), 0,
                   instruction->a);
        break;
    case OP_ADD ... OP_CONVERT:
        return perform_arithmetic(checker, instruction);
    case OP_JUMP_IF:
    case OP_JUMP_UNLESS:
    case OP_SWITCH:
        fault_unset_use(checker, cell_at(cells, action->left));
    case OP_RELEASE:
        release_stack(checker, used_value(checker, action->left).u64);
        break;
    case OP_TRAP:
        machine_trap(machine, instruction->a);
    default:
        *cell_at(cells, action->result) = (Cell){{.u64 = compute_word(checker, instruction)}, 0};
    }
    return false;
}
