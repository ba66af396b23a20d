// What the diagram's marks mean, and how to move.

import { element, type Child } from "../ui/dom";

function entry(...parts: Child[]): HTMLElement {
  return element("span", {}, ...parts);
}

export function legend(): HTMLElement {
  return element(
    "div",
    "legend",
    entry(element("span", "swatch changed"), "changed"),
    entry(element("span", "swatch unset"), "never set"),
    entry(element("span", "swatch dangling"), "dangling or leaked"),
    element("span", "hint", "Click a line number to set a breakpoint."),
  );
}
