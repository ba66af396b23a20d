// Values as boxes. Drawing them also notes where each one is, for the arrows, and what it held.

import {
  isCut,
  isPointer,
  isScalar,
  type Members,
  type Pointer,
  type Scalar,
  type Type,
  type Types,
  type Value,
} from "../api/trace";
import { element } from "../ui/dom";
import { grouped } from "../ui/format";
import { pointerText, valueText } from "./text";

/** More boxes than this cannot be read, and would make a step slow. */
const MOST_CELLS = 1500;
const DRAWN_TARGETS = ["stack", "global", "heap"];

export interface Place {
  /** The same from one step to the next, to tell what changed. */
  identity: string;
  /** What pointers call it: an object's address, then the path within. */
  location: string;
}

export interface DrawnPointer {
  pointer: Pointer;
  /** Of the cell that holds it. */
  location: string;
  changed: boolean;
}

/** What the cells held at the step shown before. */
export interface Earlier {
  contents: Map<string, string>;
  /** After a long jump nearly everything is new, and marking it all would say nothing. */
  marksNewCells: boolean;
}

function within({ identity, location }: Place, part: string | number): Place {
  return { identity: `${identity}/${part}`, location: `${location}/${part}` };
}

export class Cells {
  readonly contents = new Map<string, string>();
  readonly pointers: DrawnPointer[] = [];

  constructor(
    private readonly types: Types,
    private readonly earlier: Earlier | null,
  ) {}

  draw(value: Value, typeId: number | null | undefined, place: Place): HTMLElement {
    return located(this.box(value, this.types[typeId ?? -1], place), place);
  }

  /** A heap block of several values has the type of its elements. */
  drawList(values: Value[], elementTypeId: number | null, place: Place): HTMLElement {
    return located(this.array(values, elementTypeId, place), place);
  }

  private box(value: Value, type: Type | undefined, place: Place): HTMLElement {
    if (isScalar(value)) return this.scalar(value, type, place);
    if (isPointer(value)) return this.pointer(value, place);
    if (isCut(value)) return omission(value.omitted);
    return Array.isArray(value)
      ? this.array(value, type?.target, place)
      : this.record(value, type, place);
  }

  private scalar(value: Scalar, type: Type | undefined, place: Place): HTMLElement {
    const text = valueText(value, type);
    if (value === null) {
      this.contents.set(place.identity, text);
      return element("span", { class: "cell unset", title: "Never given a value" }, text);
    }
    const cell = element("span", this.note(place, text) ? "cell changed" : "cell", text);
    if (type?.kind === "character" || type?.kind === "enum") cell.title = String(value);
    return cell;
  }

  private pointer(pointer: Pointer, place: Place): HTMLElement {
    const changed = this.note(place, `${pointer.address} ${pointer.state}`);
    const cell = element("span", `cell pointer ${pointer.state}${changed ? " changed" : ""}`);
    cell.title =
      pointer.state === "null"
        ? "NULL points at nothing"
        : `${pointer.text} (address 0x${pointer.address.toString(16)})`;
    if (pointer.target && DRAWN_TARGETS.includes(pointer.target.kind)) {
      cell.append(
        element("span", { class: "dot", role: "img", "aria-label": `points at ${pointer.text}` }),
      );
      if (pointer.state === "past_end") cell.append("past end");
      this.pointers.push({ pointer, location: place.location, changed });
    } else {
      cell.append(pointerText(pointer));
    }
    return cell;
  }

  private array(
    values: Value[],
    elementTypeId: number | null | undefined,
    place: Place,
  ): HTMLElement {
    // Rows, records and pointers read better downwards, and leave the arrows room.
    const isColumn =
      this.types[elementTypeId ?? -1]?.kind === "pointer" ||
      values.some((value) => !isScalar(value) && !isCut(value));
    const box = element("div", isColumn ? "array column" : "array row");
    for (const [index, value] of values.entries()) {
      if (isCut(value) || this.contents.size >= MOST_CELLS) {
        const last = values.at(-1) ?? null;
        box.append(omission(values.length - index + (isCut(last) ? last.omitted - 1 : 0)));
        break;
      }
      box.append(slot(String(index), this.draw(value, elementTypeId, within(place, index))));
    }
    return box;
  }

  private record(members: Members, type: Type | undefined, place: Place): HTMLElement {
    const entries = Object.entries(members);
    const isFlat =
      entries.length <= 4 && entries.every(([, value]) => isScalar(value) || isPointer(value));
    const slots = entries.map(([name, value]) => {
      const typeId = type?.members?.find((member) => member.name === name)?.type_id;
      return slot(name, this.draw(value, typeId, within(place, name)));
    });
    return element("div", isFlat ? "record row" : "record column", ...slots);
  }

  /** Returns whether the place holds something new. */
  private note({ identity }: Place, content: string): boolean {
    this.contents.set(identity, content);
    const before = this.earlier?.contents.get(identity);
    return before === undefined ? Boolean(this.earlier?.marksNewCells) : before !== content;
  }
}

function located(box: HTMLElement, { location }: Place): HTMLElement {
  box.setAttribute("data-location", location);
  return box;
}

function slot(label: string, box: HTMLElement): HTMLElement {
  return element("div", "slot", element("span", "label", label), box);
}

function omission(count: number): HTMLElement {
  return element("span", "omitted", `… ${grouped(count)} more`);
}
