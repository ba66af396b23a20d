// All the steps of one run, fetched a window at a time as they are needed.

import type { Client } from "../api/client";
import {
  depthOf,
  type Goal,
  type Level,
  type Step,
  type Trace,
  type TraceRequest,
  type Types,
} from "../api/trace";
import type { RunRequest, RunResult } from "../api/types";

const WINDOW_STEPS = 400;
const KEPT_WINDOWS = 8;

function meets(step: Step, { lines, depth = -1 }: Goal): boolean {
  return lines.includes(step.line) || depthOf(step) <= depth;
}

export class Timeline {
  readonly types: Types = {};
  readonly length: number;
  /** The most recently fetched comes first. */
  private windows: Trace[] = [];

  private constructor(
    private readonly client: Client,
    private readonly request: RunRequest,
    readonly level: Level,
    readonly result: RunResult,
  ) {
    this.length = result.trace?.total_steps ?? 0;
    if (result.trace) this.keep(result.trace);
  }

  static async fetch(
    client: Client,
    request: RunRequest,
    level: Level,
    signal: AbortSignal,
  ): Promise<Timeline> {
    const traced = { ...request, check: true, profile: false };
    const trace = { level, from: 0, steps: WINDOW_STEPS };
    const result = await client.run({ ...traced, trace, listing: level === "instruction" }, signal);
    return new Timeline(client, { ...traced, clock: result.clock }, level, result);
  }

  atLevel(level: Level, signal: AbortSignal): Promise<Timeline> {
    return Timeline.fetch(this.client, this.request, level, signal);
  }

  cached(number: number): Step | undefined {
    const window = this.windows.find(
      ({ from, steps }) => number >= from && number < from + steps.length,
    );
    return window?.steps[number - window.from];
  }

  async at(number: number, signal: AbortSignal): Promise<Step> {
    // As many steps as fitted last time, on the side that the user is heading for.
    const fitting = this.windows[0]?.cut ? this.windows[0].steps.length : WINDOW_STEPS;
    const lead = this.cached(number - 1)
      ? 0
      : Math.floor(fitting * (this.cached(number + 1) ? 0.9 : 0.5));
    if (!this.cached(number))
      this.keep(
        await this.window({ from: Math.max(number - lead, 0), steps: WINDOW_STEPS }, signal),
      );
    // Large steps fill a reply early, so the window may have ended before this one.
    if (!this.cached(number))
      this.keep(await this.window({ from: number, steps: WINDOW_STEPS }, signal));
    const step = this.cached(number);
    if (!step) throw new Error(`The server sent no step ${number + 1}.`);
    return step;
  }

  /** The nearest step past `start` that meets the goal, or else the end of the run in that direction. */
  async seek(start: number, goal: Goal, signal: AbortSignal): Promise<number> {
    const direction = goal.backward ? -1 : 1;
    const end = goal.backward ? 0 : this.length - 1;
    if (goal.lines.length === 0 && goal.depth === undefined) return end;
    for (let number = start; number !== end;) {
      number += direction;
      const step = this.cached(number);
      if (!step)
        return (await this.window({ from: number, steps: 0, find: goal }, signal)).found ?? end;
      if (meets(step, goal)) return number;
    }
    return end;
  }

  /** The first instruction of a line-level step. */
  async instructionOf(lineStep: number, signal: AbortSignal): Promise<number> {
    let low = 0;
    let high = this.length - 1;
    while (low < high) {
      // The first window is at hand, and usually holds the answer.
      const middle =
        low < WINDOW_STEPS && high >= WINDOW_STEPS
          ? WINDOW_STEPS - 1
          : Math.floor((low + high) / 2);
      const step =
        this.cached(middle) ?? (await this.window({ from: middle, steps: 1 }, signal)).steps[0];
      if ((step?.line_step ?? lineStep) < lineStep) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private async window(part: Omit<TraceRequest, "level">, signal: AbortSignal): Promise<Trace> {
    const { trace, status } = await this.client.run(
      { ...this.request, trace: { level: this.level, ...part } },
      signal,
    );
    if (!trace) throw new Error(`The server could not trace this part of the run (${status}).`);
    return trace;
  }

  private keep(window: Trace): void {
    Object.assign(this.types, window.types);
    this.windows = [window, ...this.windows.slice(0, KEPT_WINDOWS - 1)];
  }
}
