// The heap's blocks as boxes, and their arrangement.

import type { Block, Step, Types } from "../api/trace";
import { element } from "../ui/dom";
import { byteSize, counted } from "../ui/format";
import type { Cells } from "./cells";
import { Layout } from "./layout";
import { findShapes } from "./shapes";

function blockBox(block: Block, cells: Cells): HTMLElement {
  const place = { identity: `heap/${block.address}`, location: String(block.address) };
  const isList = block.length !== undefined || block.type_id === null;
  const { value } = block;
  const content =
    isList && Array.isArray(value)
      ? cells.drawList(value, block.type_id, place)
      : cells.draw(value, block.type_id, place);
  const title = `${byteSize(block.size)}, allocated on line ${block.line}${block.leaked ? ". Nothing points here any more, so it can never be freed." : ""}`;
  const head = element(
    "div",
    { class: "block-head", title },
    block.leaked && element("strong", {}, "leaked "),
    block.type,
  );
  return element("div", block.leaked ? "block leaked" : "block", head, content);
}

export class HeapView {
  readonly element: HTMLElement;
  private readonly field = element("div", "blocks");
  private readonly boxes = new Map<Block, HTMLElement>();

  constructor(
    private readonly step: Step,
    private readonly types: Types,
    cells: Cells,
  ) {
    for (const block of step.heap) this.boxes.set(block, blockBox(block, cells));
    this.field.append(...this.boxes.values());
    const omitted = step.heap_cut
      ? element("div", "omitted", `… ${counted(step.heap_cut, "more block")}`)
      : null;
    this.element = element(
      "div",
      { class: "heap", hidden: step.heap.length === 0 },
      element("div", "area-title", "Heap"),
      this.field,
      omitted,
    );
  }

  /** The boxes must be in the document, to be measured. */
  arrange(width: number): void {
    const sizes = new Map(
      [...this.boxes].map(([block, box]) => [
        block,
        { width: box.offsetWidth, height: box.offsetHeight },
      ]),
    );
    const layout = new Layout((block) => sizes.get(block) ?? { width: 0, height: 0 });
    const all = layout.forest(findShapes(this.step.heap, this.types), width);
    for (const { block, x, y, isBelowParent } of all.placements) {
      const box = this.boxes.get(block);
      if (!box) continue;
      box.style.translate = `${Math.round(x)}px ${Math.round(y)}px`;
      if (isBelowParent) box.dataset.hangs = "";
    }
    this.field.style.width = `${all.width}px`;
    this.field.style.height = `${all.height}px`;
  }
}
