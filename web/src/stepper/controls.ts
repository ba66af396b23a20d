// The stepper's buttons, slider and keys.

import { button, checkbox, element } from "../ui/dom";
import { grouped } from "../ui/format";
import { icon } from "../ui/icons";

export type Move = "first" | "backward" | "back" | "next" | "over" | "out" | "forward" | "last";

interface Control {
  move: Move;
  title: string;
  /** As `keyName` writes it. */
  key: string;
  label?: string;
}

const CONTROLS: Control[] = [
  { move: "first", title: "First step", key: "Home" },
  { move: "backward", title: "Back to a breakpoint", key: "PageUp" },
  { move: "back", title: "Back one step", key: "Left", label: "Back" },
  { move: "next", title: "Next step", key: "Right", label: "Next" },
  {
    move: "over",
    title: "Over calls, to this function's next step",
    key: "Shift+Right",
    label: "Over",
  },
  { move: "out", title: "Out of this function", key: "Shift+Up", label: "Out" },
  { move: "forward", title: "On to a breakpoint; click a line number to set one", key: "PageDown" },
  { move: "last", title: "Last step", key: "End" },
];

const BACKWARD_MOVES: Move[] = ["first", "backward", "back"];

export interface ControlActions {
  move: (move: Move) => void;
  jump: (number: number) => void;
  showBytecode: (isShown: boolean) => void;
  close: () => void;
}

function keyName({ key, shiftKey }: KeyboardEvent): string {
  return (shiftKey ? "Shift+" : "") + key.replace("Arrow", "");
}

export class Controls {
  readonly element = element("div", "controls");
  private readonly buttons = new Map<Move, HTMLButtonElement>();
  private readonly slider = element("input", { type: "range", min: 0, "aria-label": "Step" });
  private readonly counter = element("span", "counter");
  private readonly bytecode: HTMLInputElement;

  constructor(private readonly actions: ControlActions) {
    for (const { move, title, key, label } of CONTROLS) {
      const attributes = {
        class: move === "next" ? "button primary" : "button",
        title: `${title} (${key})`,
        "aria-label": title,
        "data-move": move,
      };
      this.buttons.set(
        move,
        button(
          attributes,
          () => actions.move(move),
          icon(move),
          label && element("span", move === "next" ? "" : "wide", label),
        ),
      );
    }
    const [bytecodeLabel, bytecode] = checkbox(
      "Bytecode",
      "Step through the machine's instructions",
      () => actions.showBytecode(this.bytecode.checked),
    );
    this.bytecode = bytecode;
    const close = {
      class: "button quiet close",
      title: "Stop stepping (Escape)",
      "aria-label": "Stop stepping",
    };
    this.element.append(
      element(
        "div",
        "control-row",
        element("div", "joined", ...this.buttons.values()),
        button(close, actions.close, icon("close")),
      ),
      element("div", "control-row", this.slider, this.counter, bytecodeLabel),
    );
    this.slider.addEventListener("input", () => actions.jump(this.slider.valueAsNumber));
    this.element.addEventListener("keydown", (event) => this.handleKey(event));
  }

  show(number: number, length: number, showsBytecode: boolean): void {
    const text = `Step ${grouped(number + 1)} of ${grouped(length)}`;
    this.counter.textContent = text;
    // Room for the longest text, or the slider would change length while it is dragged.
    this.counter.style.minWidth = `${2 * grouped(length).length + 7}ch`;
    this.slider.max = String(length - 1);
    this.slider.valueAsNumber = number;
    this.slider.setAttribute("aria-valuetext", text);
    this.bytecode.checked = showsBytecode;
    // A button that is really disabled drops the keyboard's focus.
    for (const [move, control] of this.buttons) {
      control.setAttribute(
        "aria-disabled",
        String(number === (BACKWARD_MOVES.includes(move) ? 0 : length - 1)),
      );
    }
  }

  focus(): void {
    this.buttons.get("next")?.focus();
  }

  private handleKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    if (event.key === "Escape") return this.actions.close();
    const control = CONTROLS.find(({ key }) => key === keyName(event));
    if (!control) return;
    event.preventDefault();
    this.actions.move(control.move);
  }
}
