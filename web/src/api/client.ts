// Calls to the public API. Every failure becomes an Error whose message can be shown to the user.

import { Token } from "./token";
import type { Diagnostic, JudgeRequest, JudgeResult, RunRequest, RunResult } from "./types";

/** Above the longest run that a server allows by default, with time to wait for a worker. */
const PATIENCE_MS = 60_000;

/** Integers past 2^53 become bigints, where the browser lets a reviver see their digits. */
function parseExactly(text: string): unknown {
  if (!/[:,[]\s*-?\d{16}/.test(text)) return JSON.parse(text);
  return JSON.parse(text, (_key, value: unknown, context?: { source?: string }) => {
    const rounded = typeof value === "number" && !Number.isSafeInteger(value);
    return rounded && context?.source && /^-?\d+$/.test(context.source)
      ? BigInt(context.source)
      : value;
  });
}

function describeRefusal(status: number, body: string): string {
  if (status === 401) return "This server needs a token to run programs.";
  if (status === 429 || status === 503) return "The server is busy. Try again in a moment.";
  try {
    const { detail } = JSON.parse(body) as { detail?: unknown };
    if (typeof detail === "string") return `The server refused the request: ${detail}`;
  } catch {
    // A proxy's error page: the status is all there is to tell.
  }
  return `The server answered with HTTP status ${status}.`;
}

export class Client {
  readonly token: Token;

  constructor(readonly server: URL) {
    this.token = new Token(server);
  }

  run(request: RunRequest, signal: AbortSignal): Promise<RunResult> {
    return this.post("run", request, signal, true) as Promise<RunResult>;
  }

  judge(request: JudgeRequest, signal: AbortSignal): Promise<JudgeResult> {
    return this.post("judge", request, signal, true) as Promise<JudgeResult>;
  }

  /** Compiles without running. This happens while the user types, so it never asks for a token. */
  async diagnose(request: RunRequest, signal: AbortSignal): Promise<Diagnostic[]> {
    const result = (await this.post(
      "run",
      { ...request, emit: "bytecode" },
      signal,
      false,
    )) as RunResult;
    return result.diagnostics;
  }

  private async post(
    route: string,
    request: object,
    signal: AbortSignal,
    mayAsk: boolean,
  ): Promise<unknown> {
    for (;;) {
      const { status, body } = await this.send(route, request, signal);
      if (status === 200) return parseExactly(body);
      if (status !== 401 || !mayAsk || !(await this.token.ask()))
        throw new Error(describeRefusal(status, body));
    }
  }

  private async send(
    route: string,
    request: object,
    signal: AbortSignal,
  ): Promise<{ status: number; body: string }> {
    const deadline = AbortSignal.timeout(PATIENCE_MS);
    try {
      const response = await fetch(new URL(route, this.server), {
        method: "POST",
        headers: { "Content-Type": "application/json", ...this.token.headers },
        body: JSON.stringify(request),
        signal: AbortSignal.any([signal, deadline]),
      });
      return { status: response.status, body: await response.text() };
    } catch (cause) {
      signal.throwIfAborted();
      throw new Error(
        deadline.aborted ? "The server took too long to answer." : this.unreachable(),
        { cause },
      );
    }
  }

  // A browser does not tell a script whether the server is down or has refused its origin.
  private unreachable(): string {
    const message = `Cannot reach the cloche server at ${this.server.host}.`;
    return this.server.origin === location.origin
      ? `${message} Check your connection and that it is running, then try again.`
      : `${message} It must be running, and started with --cors-origin ${location.origin}.`;
  }
}
