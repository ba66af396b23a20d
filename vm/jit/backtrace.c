// Finds the guest's calls, inlined ones included, from the native stack and the table of sites.
#include "vm/jit/runtime.h"

const CodeSite *find_site(const Runtime *runtime, uintptr_t address, bool is_call) {
    uintptr_t offset = address - (uintptr_t)runtime->code;
    uint32_t low = 0, high = runtime->site_count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (runtime->sites[middle].offset < offset)
            low = middle + 1;
        else
            high = middle;
    }
    // A return address may also be that of an instruction that can fault.
    for (; low < runtime->site_count && runtime->sites[low].offset == offset; low++)
        if ((runtime->sites[low].kind == SITE_CALL) == is_call)
            return &runtime->sites[low];
    return NULL;
}

static const CodeSite *site_below(const Runtime *runtime, uintptr_t rsp) {
    return find_site(runtime, ((const uintptr_t *)rsp)[-1], true);
}

const CodeSite *exit_site(const Runtime *runtime) {
    if (runtime->fault_site)
        return runtime->fault_site;
    return runtime->exit_rsp ? site_below(runtime, runtime->exit_rsp) : NULL;
}

uint32_t list_compiled_calls(const Machine *machine, Site *sites, uint32_t capacity) {
    const Runtime *runtime = machine->engine_state;
    uintptr_t rsp = runtime->exit_rsp;
    uint32_t count = 0;
    for (const CodeSite *site = exit_site(runtime); site && count < capacity;) {
        for (Origin origin = site->origin; origin.frame != NO_INDEX && count < capacity;
             origin = runtime->frames[origin.frame].caller)
            if (origin.pc != NO_INDEX)
                sites[count++] =
                    (Site){runtime->frames[origin.frame].function,
                           origin.pc == CHOSEN_PC ? (uint32_t)runtime->chosen_pc : origin.pc};
        rsp += site->frame_bytes + sizeof(uintptr_t);
        site = site_below(runtime, rsp);
    }
    return count;
}
