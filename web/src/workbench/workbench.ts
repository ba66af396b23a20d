// An editor, a console and a stepper, wired together. The playground has one that fills the page;
// lessons and other sites have compact ones.

import type { Client } from "../api/client";
import type { Level, Step } from "../api/trace";
import type { RunResult } from "../api/types";
import { Editor } from "../editor/editor";
import { Stepper, type Start } from "../stepper/stepper";
import { button, checkbox, element } from "../ui/dom";
import { icon } from "../ui/icons";
import { styledRoot } from "../ui/shadow";
import { Console } from "./console";
import { Conversation, type Echo } from "./conversation";
import { Inputs } from "./inputs";
import { oneInstructionALine } from "./minivm";
import { Output } from "./output";
import { EMPTY_PROGRAM, sourceRequest, type Language, type Program } from "./program";
import { Task } from "./task";

const TYPING_PAUSE_MS = 700;
/** After a longer run, tracing up to the fault takes a while, so the user is asked first. */
const QUICKLY_TRACED_CYCLES = 50_000_000;

export interface WorkbenchOptions {
  client: Client;
  layout: "page" | "compact";
  /** Shown in place of the stepper until stepping starts. */
  welcome?: HTMLElement;
  level?: Level;
  onEdit?: () => void;
}

export class Workbench {
  /** Toolbar space for the page's own controls. */
  readonly menus = element("div", "group menus");
  readonly actions = element("div", "group actions");
  readonly footer = element("div", "footer");

  private readonly frame: HTMLElement;
  private readonly editor: Editor;
  private readonly stepper: Stepper;
  private readonly inputs = new Inputs(() => this.edited());
  private readonly console = new Console({
    answer: (echo, isLast) => this.answer(echo, isLast),
    goToLine: (line) => this.editor.goToLine(line),
    stepToFault: () => this.task.start((signal) => this.trace("end", signal)),
  });
  private readonly task = new Task({
    onBusy: (isBusy) => this.frame.setAttribute("aria-busy", String(isBusy)),
    onError: (message) => this.showFailure(message),
  });
  private readonly diagnosis = new Task();
  private readonly check: HTMLInputElement;
  private readonly profile: HTMLInputElement;
  private language: Language = "c";
  private conversation = new Conversation(EMPTY_PROGRAM);
  private output: Output | null = null;
  private typingTimer = 0;

  constructor(
    host: HTMLElement,
    private readonly options: WorkbenchOptions,
  ) {
    const root = styledRoot(host);
    this.editor = new Editor(root, () => this.edited());
    this.stepper = new Stepper({
      breakpoints: () => this.editor.breakpoints,
      onStep: (step, isLast) => this.showStep(step, isLast),
      onClose: () => {
        this.stopStepping();
        this.editor.focus();
      },
    });
    const [checkLabel, check] = checkbox(
      "Check",
      "Stop at the first memory error, and list leaks",
      () => this.edited(),
    );
    const [profileLabel, profile] = checkbox("Profile", "Show how often each line ran", () =>
      this.edited(),
    );
    this.check = check;
    this.profile = profile;
    const switches =
      options.layout === "page" && element("div", "group switches", checkLabel, profileLabel);
    this.frame = element(
      "div",
      `workbench ${options.layout}`,
      element("div", "toolbar", this.runButtons(), this.menus, switches, this.actions),
      element(
        "div",
        "panes",
        element("div", "source", this.editor.element, this.inputs.element),
        element("div", "inspector", options.welcome, this.stepper.element),
        this.console.element,
      ),
      this.footer,
    );
    this.frame.addEventListener("keydown", (event) => this.handleKey(event), { capture: true });
    root.append(this.frame);
  }

  get program(): Program {
    const { source } = this.editor;
    return {
      source,
      language: this.language,
      ...this.inputs.values,
      check: this.check.checked,
      profile: this.profile.checked,
    };
  }

  load(program: Program): void {
    this.forgetRun();
    this.console.clear();
    this.language = program.language;
    this.editor.load(program.source, program.language);
    this.inputs.load(program);
    this.check.checked = program.check;
    this.profile.checked = program.profile;
  }

  setLanguage(language: Language): void {
    this.language = language;
    this.editor.setLanguage(language);
    this.edited();
  }

  run(): void {
    this.begin((signal) => this.execute(signal));
  }

  step(start: Start = 0, takesFocus = true): void {
    this.begin(async (signal) => {
      await this.trace(start, signal);
      if (takesFocus) this.stepper.focus();
    });
  }

  showFailure(message: string): void {
    this.stopStepping();
    this.console.showFailure(message);
  }

  private runButtons(): HTMLElement {
    const run = { class: "button primary run", title: "Run the program (Ctrl+Enter)" };
    const step = {
      class: "button step",
      title: "Go through it one step at a time (Ctrl+Shift+Enter)",
    };
    return element(
      "div",
      "group",
      button(run, () => this.run(), icon("run"), "Run"),
      button(step, () => this.step(), icon("step"), "Step through"),
      button("button stop", () => this.stop(), icon("stop"), "Stop"),
    );
  }

  private handleKey(event: KeyboardEvent): void {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.shiftKey) this.step();
    else this.run();
  }

  private begin(work: (signal: AbortSignal) => Promise<void>): void {
    this.forgetRun();
    this.console.clear();
    if (this.language === "minivm") this.tidyHex();
    this.task.start(async (signal) => {
      this.conversation = new Conversation(this.program);
      await work(signal);
    });
  }

  private tidyHex(): void {
    const tidy = oneInstructionALine(this.editor.source);
    if (tidy !== this.editor.source) this.editor.load(tidy, this.language);
  }

  private async execute(signal: AbortSignal): Promise<void> {
    this.console.showBusy();
    const result = await this.options.client.run(this.conversation.request, signal);
    this.console.showEnd(this.accept(result), false);
    this.editor.showProfile(result.profile?.lines ?? []);
    if (result.fault?.line) this.editor.markLine({ line: result.fault.line, kind: "fault" });
    if (result.status === "runtime_error" && result.usage.cycles < QUICKLY_TRACED_CYCLES)
      await this.trace("end", signal);
  }

  private async trace(start: Start, signal: AbortSignal): Promise<void> {
    this.console.showBusy();
    const level = this.options.level ?? (this.language === "asm" ? "instruction" : "line");
    const result = await this.stepper.fetch(
      this.options.client,
      this.conversation.request,
      level,
      signal,
    );
    const output = this.accept(result);
    const hasSteps = Boolean(result.trace?.total_steps);
    this.frame.classList.toggle("stepping", hasSteps);
    if (hasSteps) await this.stepper.open(start, signal);
    else this.console.showEnd(output, false);
  }

  private accept(result: RunResult): Output {
    this.conversation.keepClock(result);
    this.editor.showDiagnostics(result.diagnostics);
    this.output = new Output(result, this.conversation.echoes);
    return this.output;
  }

  private answer(echo: Echo, isLast: boolean): void {
    this.conversation.answer(echo, isLast);
    const { position } = this.stepper;
    this.task.start(async (signal) => {
      if (position === null) return this.execute(signal);
      await this.trace(position + 1, signal);
      this.stepper.focus();
    });
  }

  private showStep(step: Step, isLast: boolean): void {
    this.editor.markLine({ line: step.line, kind: step.event === "fault" ? "fault" : "current" });
    if (!this.output) return;
    if (isLast) this.console.showEnd(this.output, true);
    else this.console.showPartway(this.output, step);
  }

  private stop(): void {
    this.forgetRun();
    this.console.showStopped();
  }

  private stopStepping(): void {
    if (this.stepper.position !== null) this.console.showStopped();
    this.stepper.close();
    this.frame.classList.remove("stepping");
    this.editor.markLine(null);
  }

  private forgetRun(): void {
    if (this.task.isBusy) this.console.showStopped();
    clearTimeout(this.typingTimer);
    this.diagnosis.cancel();
    this.task.cancel();
    this.stopStepping();
    this.console.closePrompt();
    this.editor.showProfile([]);
  }

  private edited(): void {
    this.forgetRun();
    this.typingTimer = window.setTimeout(() => this.diagnose(), TYPING_PAUSE_MS);
    this.options.onEdit?.();
  }

  private diagnose(): void {
    this.diagnosis.start(async (signal) => {
      this.editor.showDiagnostics(
        await this.options.client.diagnose(sourceRequest(this.program), signal),
      );
    });
  }
}
