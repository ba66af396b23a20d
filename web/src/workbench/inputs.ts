// Standard input and arguments that are prepared before a run.

import { element } from "../ui/dom";
import type { Program } from "./program";

const PLAIN = { autocapitalize: "off", autocomplete: "off", spellcheck: "false" };

export class Inputs {
  private readonly stdin = element("textarea", {
    ...PLAIN,
    name: "stdin",
    rows: 2,
    placeholder: "Leave empty to type while the program runs",
  });
  private readonly args = element("input", {
    ...PLAIN,
    name: "args",
    placeholder: 'one two "and three"',
  });
  readonly element = element(
    "details",
    "inputs",
    element("summary", {}, "Input and arguments"),
    element(
      "div",
      "fields",
      element("label", {}, "Standard input", this.stdin),
      element("label", {}, "Arguments", this.args),
    ),
  );

  constructor(onChange: () => void) {
    this.element.addEventListener("input", onChange);
  }

  get values(): Pick<Program, "stdin" | "args"> {
    return { stdin: this.stdin.value, args: this.args.value };
  }

  load({ stdin, args }: Program): void {
    this.stdin.value = stdin;
    this.args.value = args;
    this.element.open = stdin !== "" || args !== "";
    this.element.classList.toggle("used", this.element.open);
  }
}
