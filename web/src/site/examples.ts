// The playground's examples and their menu.

import { element } from "../ui/dom";
import { readProgram, type Program } from "../workbench/program";

export interface Example extends Partial<Program> {
  name: string;
  title: string;
  group: string;
}

/** examples/menu.json with each file's text as `source`, put here by build.js. */
declare const EXAMPLES: Example[];

export function exampleProgram(name: string): Program | null {
  const example = EXAMPLES.find((candidate) => candidate.name === name);
  return example ? readProgram(example) : null;
}

export function exampleOptions(): HTMLOptGroupElement[] {
  return Array.from(new Set(EXAMPLES.map(({ group }) => group)), (label) => {
    const examples = EXAMPLES.filter(({ group }) => group === label);
    return element(
      "optgroup",
      { label },
      ...examples.map(({ name, title }) => element("option", { value: name }, title)),
    );
  });
}
