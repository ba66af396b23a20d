// A step in words.

import type { Step, Types } from "../api/trace";
import type { Status } from "../api/types";
import { valueText } from "../memory/text";
import { element, type Child } from "../ui/dom";
import { counted } from "../ui/format";
import { faultCard } from "../workbench/faults";

function code(text: string): HTMLElement {
  return element("code", {}, text);
}

function happening(step: Step, types: Types): Child[] {
  const name = code(step.frames.at(-1)?.function ?? "The program");
  switch (step.event) {
    case "call":
      return [name, step.frames.length > 1 ? " has been called." : " starts."];
    case "return":
      if (step.return_value === undefined) return [name, " returns."];
      return [
        name,
        " returns ",
        code(valueText(step.return_value, types[step.return_type_id ?? -1])),
        ".",
      ];
    case "instruction":
      return [code(`${step.op ?? ""} ${step.operands ?? ""}`.trim()), " runs next."];
    default:
      return [`Line ${step.line} runs next.`];
  }
}

/** `ending` is how the run ended, given for its last step alone. */
export function narrate(step: Step, types: Types, ending: Status | null): HTMLElement {
  if (step.fault) return faultCard({ ...step.fault, line: step.line });
  const words =
    ending === "needs_input"
      ? [`Line ${step.line} waits for input. Type it in the console.`]
      : happening(step, types);
  return element(
    "div",
    "sentence",
    element("span", {}, ...words),
    element("span", "cycles", counted(step.cycles, "cycle")),
  );
}
