// The bytecode view: the listing around the current instruction, beside the operand stack.

import type { Step } from "../api/trace";
import { valueText } from "../memory/text";
import { element, fill, reveal } from "../ui/dom";

/** Only a page of the listing and its neighbours are drawn, as a listing can be very long. */
const PAGE_ROWS = 100;
const INSTRUCTION = /^\s+(\d+)\s+(\S+)\s*(.*)$/;
const SOURCE_LINE = /^\s*; [^:]*:(\d+): ?(.*)$/;

function renderRow(text: string): HTMLElement {
  const [, address, mnemonic, operands] = INSTRUCTION.exec(text) ?? [];
  if (address)
    return element(
      "div",
      "instruction",
      element("span", "address", address),
      element("span", "mnemonic", mnemonic),
      operands,
    );
  const [, line, source] = SOURCE_LINE.exec(text) ?? [];
  if (line)
    return element(
      "div",
      "source-line",
      element("span", "address", `line ${line}`),
      source?.trim(),
    );
  return element("div", "directive", text);
}

export class BytecodeView {
  private readonly listing = element("div", {
    class: "listing",
    tabindex: 0,
    role: "group",
    "aria-label": "Instructions",
  });
  private readonly operands = element("ol", {
    class: "operands",
    tabindex: 0,
    "aria-label": "Operand stack, top first",
  });
  readonly element = element(
    "div",
    { class: "bytecode", hidden: true },
    element("div", "column", element("div", "area-title", "Instructions"), this.listing),
    element("div", "column", element("div", "area-title", "Operand stack"), this.operands),
  );
  private rows: string[] = [];
  private rowOfAddress = new Map<number, number>();
  private drawn = { first: 0, end: 0 };

  load(listing: string | undefined): void {
    this.element.hidden = listing === undefined;
    this.rows = listing?.split("\n") ?? [];
    this.rowOfAddress = new Map();
    this.drawn = { first: 0, end: 0 };
    this.rows.forEach((text, row) => {
      const address = INSTRUCTION.exec(text)?.[1];
      if (address) this.rowOfAddress.set(Number(address), row);
    });
  }

  show({ pc, stack = [] }: Step): void {
    if (this.element.hidden) return;
    fill(this.operands, ...stack.map((value) => element("li", {}, valueText(value))).reverse());
    const row = this.rowOfAddress.get(pc ?? -1);
    if (row === undefined) return;
    if (row < this.drawn.first || row >= this.drawn.end) {
      this.drawn = { first: Math.max(row - PAGE_ROWS, 0), end: row + 2 * PAGE_ROWS };
      fill(this.listing, ...this.rows.slice(this.drawn.first, this.drawn.end).map(renderRow));
    }
    this.listing.querySelector(".current")?.classList.remove("current");
    const current = this.listing.children.item(row - this.drawn.first);
    current?.classList.add("current");
    if (current) reveal(this.listing, current, 56);
  }
}
