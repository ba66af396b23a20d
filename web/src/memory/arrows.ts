// Arrows from pointers to what they point at, drawn over boxes that are already in place.

import type { Pointer } from "../api/trace";
import { patch, svgElement } from "../ui/dom";
import type { DrawnPointer } from "./cells";
import { route, type Box, type Curve, type Ends, type Point } from "./routes";

const HEAD = "M1 0l-9 -4v8z";

function coordinates({ x, y }: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

function arrow(start: Point, curves: Curve[], { location, changed }: DrawnPointer): SVGElement {
  const points = [start, ...curves.flat()];
  const tip = points.at(-1) ?? start;
  const behind = points.findLast(({ x, y }) => x !== tip.x || y !== tip.y) ?? start;
  const degrees = Math.round((Math.atan2(tip.y - behind.y, tip.x - behind.x) * 180) / Math.PI);
  const shaft = `M${coordinates(start)}C${points.slice(1).map(coordinates).join(" ")}`;
  return svgElement(
    "g",
    { class: changed ? "arrow changed" : "arrow", "data-from": location },
    svgElement("path", { class: "shaft", d: shaft }),
    svgElement("path", {
      class: "head",
      d: HEAD,
      transform: `translate(${coordinates(tip)}) rotate(${degrees})`,
    }),
  );
}

/** Where everything on the canvas is, at one moment. */
class Survey {
  private readonly origin: DOMRect;
  private readonly boxes = new Map<string | null, Element>();
  private readonly blocks: Box[];
  private readonly framesEdge: number;

  constructor(canvas: HTMLElement, frames: HTMLElement) {
    this.origin = canvas.getBoundingClientRect();
    for (const box of canvas.querySelectorAll("[data-location]"))
      this.boxes.set(box.getAttribute("data-location"), box);
    this.blocks = Array.from(canvas.querySelectorAll(".holder"), (block) => this.measure(block));
    this.framesEdge = this.measure(frames).right;
  }

  ends({ pointer, location }: DrawnPointer): Ends | null {
    const dot = this.boxes.get(location)?.firstElementChild;
    const target = this.targetOf(pointer);
    if (!dot || !target) return null;
    const block = target.closest(".holder");
    // A pointer to the start of a block is drawn to the block as a whole.
    const isWhole = block !== null && pointer.address === pointer.target?.address;
    const to = this.measure(isWhole ? block : target);
    const { left, top, right, bottom } = this.measure(dot);
    const from = { x: (left + right) / 2, y: (top + bottom) / 2 };
    const fromHeap = dot.closest(".holder") !== null;
    const isInRow = !isWhole && target.matches(".row > .slot > *");
    return {
      from,
      to,
      framesEdge: this.framesEdge,
      fromHeap,
      toHeap: block !== null,
      isHemmedIn: isInRow || this.isBehindAnother(from, to, fromHeap),
      hangsBelow: block?.hasAttribute("data-hangs") ?? false,
    };
  }

  /** The box that a pointer leads to or, if that is not drawn, the nearest one around it. */
  private targetOf({ target }: Pointer): Element | undefined {
    for (
      const path = target ? [target.address, ...(target.path ?? [])] : [];
      path.length > 0;
      path.pop()
    ) {
      const box = this.boxes.get(path.join("/"));
      if (box) return box;
    }
    return undefined;
  }

  // Any block between the two ends could be in the way of an arrow from the frames.
  private isBehindAnother(from: Point, to: Box, fromHeap: boolean): boolean {
    const top = fromHeap ? to.top : Math.min(from.y, to.top);
    const bottom = fromHeap ? to.bottom : Math.max(from.y, to.bottom);
    return this.blocks.some(
      (other) =>
        other.left > from.x && other.right < to.left && other.top < bottom && other.bottom > top,
    );
  }

  private measure(target: Element): Box {
    const { left, top, right, bottom } = target.getBoundingClientRect();
    const { x, y } = this.origin;
    return { left: left - x, top: top - y, right: right - x, bottom: bottom - y };
  }
}

export class Arrows {
  readonly element = svgElement("svg", { class: "arrows", "aria-hidden": "true" });

  draw(canvas: HTMLElement, frames: HTMLElement, pointers: DrawnPointer[]): void {
    const survey = new Survey(canvas, frames);
    // In an order that stays much the same from step to step, so that few arrows are replaced.
    const sorted = pointers.toSorted(
      (a, b) => a.location.length - b.location.length || (a.location < b.location ? -1 : 1),
    );
    const arrows = sorted.flatMap((pointer) => {
      const ends = survey.ends(pointer);
      return ends ? [arrow(ends.from, route(ends), pointer)] : [];
    });
    patch(this.element, arrows);
  }

  /** Makes the arrow of the pointer under the mouse easy to follow. */
  emphasise(hovered: Element): void {
    const location = hovered.closest(".pointer")?.getAttribute("data-location");
    for (const each of this.element.children)
      each.classList.toggle("followed", each.getAttribute("data-from") === location);
  }
}
