// The program that the user last edited in the playground.

import { recall, remember } from "../ui/storage";
import { readProgram, type Program } from "../workbench/program";

export function savedDraft(): Program | null {
  try {
    return readProgram(JSON.parse(recall("draft") ?? "null"));
  } catch {
    return null;
  }
}

/** Returns whether the browser had room for it. */
export function saveDraft(program: Program): boolean {
  return remember("draft", JSON.stringify(program));
}
