// The console: output, a prompt when the program waits for input, and how the run ended.

import type { Step } from "../api/trace";
import { button, element, fill, type Child } from "../ui/dom";
import type { Echo } from "./conversation";
import type { Output } from "./output";
import { badge, problems, summary, type ReportActions } from "./report";

export interface ConsoleActions extends ReportActions {
  answer: (echo: Echo, isLast: boolean) => void;
}

export class Console {
  private readonly status = element("div", { class: "status", role: "status" });
  private readonly text = element("pre", "output");
  private readonly cards = element("div", "cards");
  private readonly field = element("input", {
    "aria-label": "Input for the program",
    placeholder: "Type a line and press Enter",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
  });
  private readonly prompt = element("form", { class: "prompt", hidden: true }, this.field);
  private readonly body = element(
    "div",
    { class: "console-body", tabindex: 0, role: "group", "aria-label": "Output" },
    this.text,
    this.prompt,
    this.cards,
  );
  readonly element = element(
    "div",
    "console untouched",
    element("div", "panel-head", element("span", "panel-title", "Console"), this.status),
    this.body,
  );
  private shown: { output: Output; step?: Step } | null = null;

  constructor(private readonly actions: ConsoleActions) {
    const end = {
      class: "button small",
      title: "Tell the program that no more input will come (Ctrl+D)",
    };
    this.prompt.append(button(end, () => this.submit(true), "End input"));
    this.prompt.addEventListener("submit", (event) => {
      event.preventDefault();
      this.submit(false);
    });
    this.field.addEventListener("keydown", (event) => {
      if (!event.ctrlKey || event.key !== "d") return;
      event.preventDefault();
      this.submit(true);
    });
  }

  clear(): void {
    this.shown = null;
    this.prompt.hidden = true;
    this.element.classList.add("untouched");
    for (const part of [this.status, this.text, this.cards]) fill(part);
  }

  showBusy(): void {
    this.field.readOnly = true;
    this.showStatus(badge("neutral", "Running…"));
  }

  /** The program may have changed, so its last run can no longer be answered. */
  closePrompt(): void {
    if (this.prompt.hidden) return;
    this.showStopped();
  }

  showStopped(): void {
    this.prompt.hidden = true;
    this.showStatus(badge("neutral", "Stopped"));
  }

  showFailure(message: string): void {
    this.clear();
    this.showStatus(badge("bad", "Not run"));
    fill(this.cards, element("div", { class: "card error failure", role: "alert" }, message));
  }

  showEnd(output: Output, isStepping: boolean): void {
    const { result } = output;
    this.showText(output);
    this.showStatus(...summary(result));
    fill(this.cards, ...problems(result, this.actions, isStepping));
    this.prompt.hidden = result.status !== "needs_input";
    this.field.readOnly = false;
    if (!this.prompt.hidden) this.field.focus();
    // The first compile error is the one to fix; otherwise the news is at the end.
    this.body.scrollTop = result.status === "compile_error" ? 0 : this.body.scrollHeight;
  }

  showPartway(output: Output, step: Step): void {
    const earlier = this.shown?.output === output ? this.shown.step : undefined;
    if (earlier && output.looksTheSame(earlier, step)) return;
    this.showText(output, step);
    this.showStatus(badge("neutral", "Stepping"));
    fill(this.cards);
    this.prompt.hidden = true;
    this.body.scrollTop = this.body.scrollHeight;
  }

  private showText(output: Output, step?: Step): void {
    this.shown = { output, step };
    fill(this.text, ...output.render(step));
  }

  private showStatus(...parts: Child[]): void {
    this.element.classList.remove("untouched");
    fill(this.status, ...parts);
  }

  private submit(isLast: boolean): void {
    if (!this.shown || this.field.readOnly) return;
    const text = isLast ? this.field.value : `${this.field.value}\n`;
    this.field.value = "";
    const { bytes, result } = this.shown.output;
    this.actions.answer({ offset: bytes.length, cycles: result.usage.cycles, text }, isLast);
  }
}
