// One run of a program and the input typed to it. The server keeps nothing between requests, so
// each answer replays the run with more input and the same clock.

import type { RunRequest, RunResult } from "../api/types";
import { runRequest, type Program } from "./program";

/** A line the user typed, and how far the run had come by then, in output bytes and in cycles. */
export interface Echo {
  offset: number;
  cycles: number;
  text: string;
}

export class Conversation {
  readonly echoes: Echo[] = [];
  private readonly base: RunRequest;
  private inputIsOpen: boolean;

  constructor(readonly program: Program) {
    this.base = runRequest(program);
    // Input that was prepared beforehand is all there is, as with a file.
    this.inputIsOpen = program.stdin === "";
  }

  get request(): RunRequest {
    const stdin = this.program.stdin + this.echoes.map((echo) => echo.text).join("");
    return { ...this.base, stdin, interactive: this.inputIsOpen };
  }

  keepClock(result: RunResult): void {
    this.base.clock = result.clock;
  }

  answer(echo: Echo, isLast: boolean): void {
    this.echoes.push(echo);
    if (isLast) this.inputIsOpen = false;
  }
}
