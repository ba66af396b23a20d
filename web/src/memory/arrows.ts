// Arrows from pointers to what they point at, drawn over boxes that are already in place.

import { svgElement } from "../ui/dom";
import type { Cells, DrawnPointer } from "./cells";
import { route, type Box, type Curve, type Point } from "./routes";

const HEAD = "M1 0l-9 -4v8z";

function coordinates({ x, y }: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

function arrow(start: Point, curves: Curve[], changed: boolean): SVGElement {
  const points = [start, ...curves.flat()];
  const tip = points.at(-1) ?? start;
  const behind = points.findLast(({ x, y }) => x !== tip.x || y !== tip.y) ?? start;
  const degrees = (Math.atan2(tip.y - behind.y, tip.x - behind.x) * 180) / Math.PI;
  const shaft = `M${coordinates(start)}C${points.slice(1).map(coordinates).join(" ")}`;
  return svgElement(
    "g",
    { class: changed ? "arrow changed" : "arrow" },
    svgElement("path", { class: "shaft", d: shaft }),
    svgElement("path", {
      class: "head",
      d: HEAD,
      transform: `translate(${coordinates(tip)}) rotate(${degrees})`,
    }),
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
    const fromHeap = cell.closest(".block") !== null;
    // Any block between the two ends could be in the way of an arrow from the frames.
    const [top, bottom] = fromHeap
      ? [to.top, to.bottom]
      : [Math.min(from.y, to.top), Math.max(from.y, to.bottom)];
    const isBehindAnother = blocks.some(
      (other) =>
        other.left > from.x && other.right < to.left && other.top < bottom && other.bottom > top,
    );
    const isInRow =
      !isWhole && inner.parentElement?.parentElement?.classList.contains("row") === true;
    const ends = {
      from,
      to,
      framesEdge,
      fromHeap,
      toHeap: block !== null,
      isHemmedIn: isInRow || isBehindAnother,
      hangsBelow: block?.dataset.hangs !== undefined,
    };
    const drawn = arrow(from, route(ends), changed);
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
