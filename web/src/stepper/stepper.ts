// The stepper: moves through a timeline and shows the step it stands on.

import type { Client } from "../api/client";
import { depthOf, type Level, type Step } from "../api/trace";
import type { RunRequest, RunResult } from "../api/types";
import { Diagram } from "../memory/diagram";
import { legend } from "../memory/legend";
import { element, fill } from "../ui/dom";
import { Task } from "../workbench/task";
import { BytecodeView } from "./bytecode";
import { Controls, type Move } from "./controls";
import { narrate } from "./narration";
import { Timeline } from "./timeline";

/** A dragged slider passes many windows, and each fetch replays the whole run. */
const SLIDER_REST_MS = 80;

export type Start = number | "end" | { line: number };

export interface StepperHost {
  breakpoints: () => number[];
  onStep: (step: Step, isLast: boolean) => void;
  onClose: () => void;
}

export class Stepper {
  private readonly controls = new Controls({
    move: (move) => this.move(move),
    jump: (number) => this.jump(number),
    showBytecode: (isShown) => this.changeLevel(isShown ? "instruction" : "line"),
    close: () => this.host.onClose(),
  });
  private readonly narration = element("div", { class: "narration", "aria-live": "polite" });
  private readonly bytecode = new BytecodeView();
  private readonly diagram = new Diagram();
  readonly element = element(
    "div",
    "stepper",
    this.controls.element,
    this.narration,
    this.bytecode.element,
    this.diagram.element,
    legend(),
  );
  private readonly task = new Task({
    onBusy: (isBusy) => this.element.setAttribute("aria-busy", String(isBusy)),
    onError: (message) => {
      this.showPosition(this.step?.step ?? 0);
      fill(this.narration, element("div", "card error failure", message));
    },
  });
  private timeline: Timeline | null = null;
  private step: Step | null = null;

  constructor(private readonly host: StepperHost) {}

  /** Null while closed. */
  get position(): number | null {
    return this.step?.step ?? null;
  }

  /** Traces a run. If the stepper is open, the run is the same one with more input, and keeps its level. */
  async fetch(
    client: Client,
    request: RunRequest,
    level: Level,
    signal: AbortSignal,
  ): Promise<RunResult> {
    this.task.cancel();
    const timeline = await Timeline.fetch(client, request, this.timeline?.level ?? level, signal);
    this.adopt(timeline);
    return timeline.result;
  }

  async open(start: Start, signal: AbortSignal): Promise<void> {
    const { timeline } = this;
    if (!timeline) return;
    const number =
      typeof start === "object" ? await timeline.seek(0, { lines: [start.line] }, signal) : start;
    await this.goTo(timeline, number === "end" ? timeline.length - 1 : number, signal);
  }

  close(): void {
    this.task.cancel();
    this.timeline = null;
    this.step = null;
    this.diagram.clear();
  }

  /** At the last step the console may be asking for input, and keeps the focus. */
  focus(): void {
    const { timeline } = this;
    if (!timeline) return;
    if (timeline.result.status !== "needs_input" || this.position !== timeline.length - 1)
      this.controls.focus();
  }

  private adopt(timeline: Timeline): void {
    this.timeline = timeline;
    this.bytecode.load(timeline.result.listing);
  }

  private move(move: Move): void {
    const { timeline, step } = this;
    if (!timeline || !step) return;
    this.task.start(async (signal) => {
      const destination = this.destination(timeline, step, move, signal);
      await this.goTo(
        timeline,
        typeof destination === "number" ? destination : await destination,
        signal,
      );
    });
  }

  private destination(
    timeline: Timeline,
    step: Step,
    move: Move,
    signal: AbortSignal,
  ): number | Promise<number> {
    const lines = this.host.breakpoints();
    switch (move) {
      case "first":
        return 0;
      case "back":
        return step.step - 1;
      case "next":
        return step.step + 1;
      case "last":
        return timeline.length - 1;
      case "over":
        return timeline.seek(step.step, { lines, depth: depthOf(step) }, signal);
      case "out":
        return timeline.seek(
          step.step,
          { lines, depth: depthOf(step) > 0 ? depthOf(step) - 1 : undefined },
          signal,
        );
      case "forward":
      case "backward":
        return timeline.seek(step.step, { lines, backward: move === "backward" }, signal);
    }
  }

  private jump(number: number): void {
    const { timeline } = this;
    if (!timeline) return;
    this.showPosition(number);
    this.task.start(async (signal) => {
      if (!timeline.cached(number))
        await new Promise((resolve) => setTimeout(resolve, SLIDER_REST_MS));
      await this.goTo(timeline, number, signal);
    });
  }

  private changeLevel(level: Level): void {
    const { timeline, step } = this;
    if (!timeline || !step) return;
    if (level === timeline.level) return this.task.cancel();
    this.task.start(async (signal) => {
      const other = await timeline.atLevel(level, signal);
      let number = other.length - 1;
      if (step.step < timeline.length - 1)
        number =
          level === "line" ? (step.line_step ?? 0) : await other.instructionOf(step.step, signal);
      await other.at(number, signal);
      this.adopt(other);
      await this.goTo(other, number, signal);
    });
  }

  private async goTo(timeline: Timeline, wanted: number, signal: AbortSignal): Promise<void> {
    const number = Math.max(0, Math.min(wanted, timeline.length - 1));
    const step = timeline.cached(number) ?? (await timeline.at(number, signal));
    signal.throwIfAborted();
    const isLast = number === timeline.length - 1;
    this.step = step;
    this.showPosition(number);
    fill(this.narration, narrate(step, timeline.types, isLast ? timeline.result.status : null));
    this.diagram.show(step, timeline.types);
    this.bytecode.show(step);
    this.host.onStep(step, isLast);
  }

  private showPosition(number: number): void {
    if (this.timeline)
      this.controls.show(number, this.timeline.length, this.timeline.level === "instruction");
  }
}
