// What each kind of fault means, for someone who meets it for the first time.

import type { Fault } from "../api/types";
import { element, type Child } from "../ui/dom";

const EXPLANATIONS: Record<string, [title: string, advice: string] | undefined> = {
  null_dereference: [
    "Null pointer",
    "NULL points at nothing. Test a pointer before you follow it.",
  ],
  out_of_bounds: [
    "Out of bounds",
    "An array of n elements has indexes 0 to n − 1, and a string needs room for its final '\\0'.",
  ],
  use_after_free: [
    "Use after free",
    "Once a block is freed, no pointer to it may be followed. Take what you need from it first.",
  ],
  use_after_return: [
    "Variable no longer exists",
    "A local variable ends with its block or function. Use malloc for data that must outlive it.",
  ],
  double_free: [
    "Freed twice",
    "Each block is freed once. Setting the pointer to NULL afterwards makes a second free harmless.",
  ],
  invalid_free: [
    "Invalid free",
    "free takes only a pointer that malloc, calloc or realloc returned, unchanged.",
  ],
  uninitialized_read: [
    "Value never set",
    "Local variables and new blocks start with no value. Give them one before you read them.",
  ],
  read_only_write: [
    "Write to read-only memory",
    "String literals and constants cannot be changed. Copy the text into an array first.",
  ],
  division_by_zero: ["Division by zero", "Test the divisor before you use / or %."],
  signed_overflow: [
    "Number too large",
    "The result does not fit its type. Use a wider one, such as long long.",
  ],
  invalid_shift: [
    "Invalid shift",
    "A shift count runs from 0 to one less than the number of bits in the type.",
  ],
  format_mismatch: [
    "Format does not match",
    "Each % needs an argument of its own type: %d for int, %f for double, %s for a string.",
  ],
  overlap: [
    "Overlapping copy",
    "memcpy and strcpy need separate source and destination. memmove allows overlap.",
  ],
  invalid_pointer: [
    "Invalid pointer",
    "This pointer leads to no variable or block. Step back to see where it got its value.",
  ],
  bad_call: ["Bad call", "What was called is not a function, or takes other arguments."],
  stack_overflow: [
    "Stack overflow",
    "Calls went too deep, or a local array is too large. Does the recursion reach its base case?",
  ],
  stack_underflow: ["Stack underflow", "An instruction needed more values than had been pushed."],
  abort: ["Aborted", "The program stopped itself, through abort or an assert that failed."],
  cycle_limit: [
    "Ran too long",
    "Look for a loop whose condition never becomes false. In the playground, turning Check off raises the limit.",
  ],
  memory_limit: ["Out of memory", "The program asked for more memory than this server allows."],
  output_limit: ["Too much output", "Look for a loop that prints and never ends."],
  time_limit: ["Out of time", "The run took longer than this server allows."],
};

export function faultTitle(kind: string): string {
  return EXPLANATIONS[kind]?.[0] ?? kind.replaceAll("_", " ");
}

export function faultCard(fault: Fault, ...footer: Child[]): HTMLElement {
  const advice = EXPLANATIONS[fault.kind]?.[1];
  return element(
    "div",
    { class: "card error fault", "data-kind": fault.kind },
    element("strong", {}, faultTitle(fault.kind), fault.line ? ` on line ${fault.line}` : ""),
    element("p", "fault-message", fault.message),
    advice && element("p", "advice", advice),
    ...footer,
  );
}
