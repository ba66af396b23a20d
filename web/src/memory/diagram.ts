// The picture of memory at one step: frames on the left, the heap beside them, arrows on top.

import type { Step, Types } from "../api/trace";
import { element, patch, reveal } from "../ui/dom";
import { Arrows } from "./arrows";
import { Cells, type Earlier } from "./cells";
import { drawFrames } from "./frames";
import { HeapView } from "./heap";

/** With less room than this beside the frames, the heap goes under them. */
const NARROWEST_HEAP = 110;
const MARGIN = 16;

export class Diagram {
  private readonly frames = element("div", "frames");
  private readonly heap = new HeapView();
  private readonly arrows = new Arrows();
  private readonly canvas = element(
    "div",
    "canvas",
    this.frames,
    this.heap.element,
    this.arrows.element,
  );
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
    this.canvas.addEventListener("pointerover", ({ target }) =>
      this.arrows.emphasise(target as Element),
    );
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
      this.canvas.querySelector(".cell.changed") ??
      this.canvas.querySelector(".innermost:has(.variable)");
    if (focus) reveal(this.element, focus);
  }

  clear(): void {
    this.shown = null;
    this.canvas.hidden = true;
  }

  private draw(): void {
    if (!this.shown) return;
    const { step, types, earlier } = this.shown;
    const cells = new Cells(types, earlier);
    this.canvas.hidden = false;
    patch(this.frames, drawFrames(step, cells));
    this.heap.draw(step, cells);
    this.contents = cells.contents;
    this.drawnWidth = this.element.offsetWidth;
    this.heap.arrange(step, types, this.makeRoomForHeap());
    this.arrows.draw(this.canvas, this.frames, cells.pointers);
  }

  /** Returns the width that the heap may take. */
  private makeRoomForHeap(): number {
    const whole = this.element.clientWidth - this.frames.offsetLeft - MARGIN;
    const beside =
      whole - this.frames.offsetWidth - parseFloat(getComputedStyle(this.canvas).columnGap);
    return this.canvas.classList.toggle("stacked", beside < NARROWEST_HEAP) ? whole : beside;
  }
}
