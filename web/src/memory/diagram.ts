// The picture of memory at one step: frames on the left, the heap beside them, arrows on top.

import type { Step, Types } from "../api/trace";
import { element, fill, reveal } from "../ui/dom";
import { drawArrows } from "./arrows";
import { Cells, type Earlier } from "./cells";
import { drawFrames } from "./frames";
import { HeapView } from "./heap";

/** With less room than this beside the frames, the heap goes under them. */
const NARROWEST_HEAP = 110;
const MARGIN = 16;

export class Diagram {
  private readonly canvas = element("div", "canvas");
  readonly element = element(
    "div",
    { class: "diagram", tabindex: 0, role: "group", "aria-label": "Memory" },
    this.canvas,
  );
  private shown: { step: Step; types: Types; earlier: Earlier | null } | null = null;
  private contents = new Map<string, string>();
  private drawnWidth = 0;

  constructor() {
    new ResizeObserver(() => {
      if (this.element.offsetWidth !== this.drawnWidth) requestAnimationFrame(() => this.draw());
    }).observe(this.element);
    document.fonts.addEventListener("loadingdone", () => this.draw());
  }

  /** What differs from the step shown before stands out. */
  show(step: Step, types: Types): void {
    if (step === this.shown?.step) return;
    const earlier = this.shown && {
      contents: this.contents,
      marksNewCells: step.step === this.shown.step.step + 1,
    };
    this.shown = { step, types, earlier };
    this.draw();
    const focus =
      this.canvas.querySelector(".cell.changed") ?? this.canvas.querySelector(".innermost");
    if (focus) reveal(this.element, focus);
  }

  clear(): void {
    this.shown = null;

    fill(this.canvas);
  }

  private draw(): void {
    if (!this.shown) return;
    const { step, types, earlier } = this.shown;
    const { scrollLeft, scrollTop } = this.element;
    const cells = new Cells(types, earlier);
    const frames = element("div", "frames", ...drawFrames(step, cells));
    const heap = new HeapView(step, types, cells);
    this.canvas.classList.remove("stacked");
    fill(this.canvas, frames, heap.element);
    this.drawnWidth = this.element.offsetWidth;
    if (step.heap.length > 0) {
      if (this.roomFor(heap) < NARROWEST_HEAP) this.canvas.classList.add("stacked");
      heap.arrange(this.roomFor(heap));
    }
    this.canvas.append(drawArrows(this.canvas, frames, cells));
    this.element.scrollTo(scrollLeft, scrollTop);
    this.contents = cells.contents;
  }

  private roomFor(heap: HeapView): number {
    return this.element.clientWidth - heap.element.offsetLeft - MARGIN;
  }
}
