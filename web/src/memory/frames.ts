// The globals and the call stack, as tables of variables.

import type { Frame, Step, Variable } from "../api/trace";
import { element } from "../ui/dom";
import { counted } from "../ui/format";
import type { Cells } from "./cells";

function row(name: string, type: string, box: HTMLElement, extraClass = ""): HTMLElement {
  const label = element(
    "div",
    "declaration",
    element("span", "name", name),
    element("span", { class: "type", title: type }, type),
  );
  return element("div", { class: `variable ${extraClass}`, "data-name": name }, label, box);
}

function variableRows(variables: Variable[], owner: string, cells: Cells): HTMLElement[] {
  return variables.map(({ name, type, type_id, address, value }, index) => {
    const identity = `${owner}/${index}/${name}`;
    return row(
      name,
      type,
      cells.draw(value, type_id, { identity, location: String(address ?? identity) }),
    );
  });
}

function frameBox(frame: Frame, step: Step, cells: Cells): HTMLElement {
  const isInnermost = frame === step.frames.at(-1);
  const rows = variableRows(frame.variables, `${frame.depth}/${frame.function}`, cells);
  if (isInnermost && step.return_value !== undefined) {
    const identity = `return/${step.step}`;
    rows.push(
      row(
        "returns",
        "",
        cells.draw(step.return_value, step.return_type_id, { identity, location: identity }),
        "result",
      ),
    );
  }
  const head = element(
    "div",
    "frame-head",
    element("span", "function", frame.function),
    element("span", "line", `line ${frame.line}`),
  );
  return element("div", isInnermost ? "frame innermost" : "frame", head, ...rows);
}

export function drawFrames(step: Step, cells: Cells): HTMLElement[] {
  const parts: HTMLElement[] = [];
  if (step.globals.length > 0) {
    parts.push(
      element("div", "area-title", "Globals"),
      element("div", "frame globals", ...variableRows(step.globals, "globals", cells)),
    );
  }
  parts.push(element("div", "area-title", "Stack"));
  let expectedDepth = step.frames[0]?.depth ?? 0;
  for (const frame of step.frames) {
    if (frame.depth > expectedDepth)
      parts.push(
        element("div", "omitted", `… ${counted(frame.depth - expectedDepth, "more call")}`),
      );
    parts.push(frameBox(frame, step, cells));
    expectedDepth = frame.depth + 1;
  }
  return parts;
}
