// Arrows from pointers to what they point at, drawn over boxes that are already in place.

import { svgElement } from "../ui/dom";
import type { Cells, DrawnPointer } from "./cells";
import { route, type Box, type Curve } from "./routes";

const HEAD_LENGTH = 8;
const HEAD_WIDTH = 3.6;

function arrow([start, first, second, end]: Curve, changed: boolean): SVGElement {
  const length = Math.hypot(end.x - second.x, end.y - second.y) || 1;
  const [dx, dy] = [(end.x - second.x) / length, (end.y - second.y) / length];
  const [x, y] = [end.x - dx * HEAD_LENGTH, end.y - dy * HEAD_LENGTH];
  const head = `M${end.x} ${end.y}L${x - dy * HEAD_WIDTH} ${y + dx * HEAD_WIDTH}L${x + dy * HEAD_WIDTH} ${y - dx * HEAD_WIDTH}z`;
  return svgElement(
    "g",
    { class: changed ? "arrow changed" : "arrow" },
    svgElement("path", {
      class: "shaft",
      d: `M${start.x} ${start.y}C${first.x} ${first.y} ${second.x} ${second.y} ${x} ${y}`,
    }),
    svgElement("path", { class: "head", d: head }),
  );
}

export function drawArrows(canvas: HTMLElement, frames: HTMLElement, cells: Cells): SVGElement {
  const origin = canvas.getBoundingClientRect();
  const measure = (target: Element): Box => {
    const { left, top, right, bottom } = target.getBoundingClientRect();
    return {
      left: left - origin.left,
      top: top - origin.top,
      right: right - origin.left,
      bottom: bottom - origin.top,
    };
  };
  const blocks = Array.from(canvas.querySelectorAll(".block"), measure);
  const framesEdge = measure(frames).right;

  function draw({ pointer, cell, changed }: DrawnPointer): SVGElement[] {
    const inner = cells.targetOf(pointer);
    if (!inner) return [];
    const block = inner.closest<HTMLElement>(".block");
    // A pointer to the start of a block is drawn to the block as a whole.
    const isWhole = block !== null && pointer.address === pointer.target?.address;
    const to = measure(isWhole ? block : inner);
    const dot = measure(cell.firstElementChild ?? cell);
    const from = { x: (dot.left + dot.right) / 2, y: (dot.top + dot.bottom) / 2 };
    const isBehindAnother = blocks.some(
      (other) =>
        other.left > from.x &&
        other.right < to.left &&
        other.top < to.bottom &&
        other.bottom > to.top,
    );
    const isInRow =
      !isWhole && inner.parentElement?.parentElement?.classList.contains("row") === true;
    const ends = {
      from,
      to,
      framesEdge,
      fromHeap: cell.closest(".block") !== null,
      toHeap: block !== null,
      isHemmedIn: isInRow || isBehindAnother,
      hangsBelow: block?.dataset.hangs !== undefined,
    };
    const drawn = arrow(route(ends), changed);
    for (const event of ["pointerenter", "pointerleave"]) {
      cell.addEventListener(event, () =>
        drawn.classList.toggle("followed", event === "pointerenter"),
      );
    }
    return [drawn];
  }

  return svgElement(
    "svg",
    { class: "arrows", "aria-hidden": "true" },
    ...cells.pointers.flatMap(draw),
  );
}
