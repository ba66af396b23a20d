// What the playground shows where the stepper will be.

import { element, type Child } from "../ui/dom";
import { icon, type IconName } from "../ui/icons";

function feature(symbol: IconName, title: string, ...text: Child[]): HTMLElement {
  return element(
    "li",
    {},
    icon(symbol),
    element("div", {}, element("strong", {}, title), element("p", {}, ...text)),
  );
}

function key(name: string): HTMLElement {
  return element("kbd", {}, name);
}

export function welcome(): HTMLElement {
  return element(
    "div",
    { class: "welcome", tabindex: 0 },
    element("h2", {}, "See what your C program really does"),
    element(
      "ul",
      {},
      feature(
        "run",
        "Run",
        "Press ",
        key("Ctrl+Enter"),
        ". When the program reads input, the console asks you for it.",
      ),
      feature(
        "step",
        "Step through",
        "Go forwards and backwards with ",
        key("←"),
        " ",
        key("→"),
        ". Variables, calls and the heap are drawn here, with an arrow for each pointer. Click a line number for a breakpoint.",
      ),
      feature(
        "check",
        "Find the mistake",
        "A bad index, a freed block or a value never set stops the program on the line at fault, with the reason in plain words.",
      ),
    ),
    element(
      "p",
      {},
      "New to programming? ",
      element("a", { href: "tutorial" }, "Start the tutorial"),
      ".",
    ),
  );
}
