// The heap's blocks as boxes, and their arrangement.

import type { Block, Step, Types } from "../api/trace";
import { element, patch } from "../ui/dom";
import { byteSize, counted } from "../ui/format";
import type { Cells } from "./cells";
import { Layout } from "./layout";
import { findShapes } from "./shapes";

function blockBox(block: Block, cells: Cells): HTMLElement {
  const { value, type_id, leaked } = block;
  const place = { identity: `heap/${block.address}`, location: String(block.address) };
  const isList = block.length !== undefined || type_id === null;
  const content =
    isList && Array.isArray(value)
      ? cells.drawList(value, type_id, place)
      : cells.draw(value, type_id, place);
  const origin = `${byteSize(block.size)}, allocated on line ${block.line}.`;
  const title = leaked
    ? `${origin} Nothing points here any more, so it can never be freed.`
    : origin;
  const head = element(
    "div",
    { class: "block-head", title },
    leaked && element("strong", {}, "leaked "),
    block.type,
  );
  return element("div", leaked ? "block leaked" : "block", head, content);
}

export class HeapView {
  private readonly field = element("div", "blocks");
  private readonly omitted = element("div", "omitted");
  readonly element = element("div", "heap", element("div", "area-title", "Heap"), this.field);
  /** By address. A holder has the position, so a block that only moves is not drawn again. */
  private holders = new Map<number, HTMLElement>();

  draw({ heap, heap_cut }: Step, cells: Cells): void {
    const earlier = this.holders;
    this.holders = new Map();
    for (const block of heap) {
      const holder = earlier.get(block.address) ?? this.field.appendChild(element("div", "holder"));
      patch(holder, [blockBox(block, cells)]);
      this.holders.set(block.address, holder);
    }
    for (const [address, holder] of earlier) if (!this.holders.has(address)) holder.remove();
    this.element.hidden = heap.length === 0;
    this.omitted.textContent = `… ${counted(heap_cut ?? 0, "more block")}`;
    if (heap_cut) this.element.append(this.omitted);
    else this.omitted.remove();
  }

  arrange({ heap }: Step, types: Types, width: number): void {
    const layout = new Layout(({ address }) => {
      const holder = this.holders.get(address);
      return { width: holder?.offsetWidth ?? 0, height: holder?.offsetHeight ?? 0 };
    });
    const all = layout.forest(findShapes(heap, types), width);
    for (const { block, x, y, isBelowParent } of all.placements) {
      const holder = this.holders.get(block.address);
      if (!holder) continue;
      holder.style.left = `${Math.round(x)}px`;
      holder.style.top = `${Math.round(y)}px`;
      holder.toggleAttribute("data-hangs", isBelowParent);
    }
    this.field.style.width = `${all.width}px`;
    this.field.style.height = `${all.height}px`;
  }
}
