// How a run ended: its status and cost in a line, and its diagnostics, fault and leaks as cards.

import type { Diagnostic, Fault, Leak, RunResult } from "../api/types";
import { button, element, type Child } from "../ui/dom";
import { byteSize, counted } from "../ui/format";
import { faultCard, faultTitle } from "./faults";

const SHOWN_CALLS = 4;

export type Tone = "good" | "bad" | "warning" | "neutral";

export interface ReportActions {
  goToLine: (line: number) => void;
  stepToFault: () => void;
}

export function badge(tone: Tone, text: string): HTMLElement {
  return element("span", `badge ${tone}`, text);
}

function statusBadge(result: RunResult): HTMLElement {
  switch (result.status) {
    case "exited":
      if (result.return_value !== undefined)
        return badge("good", `Returned ${result.return_value}`);
      return badge(
        result.exit_code === 0 ? "good" : "warning",
        `Exit code ${result.exit_code ?? 0}`,
      );
    case "compile_error":
      return badge("bad", "Did not compile");
    case "needs_input":
      return badge("warning", "Waiting for input");
    case "internal_error":
      return badge("bad", "cloche itself failed");
    default:
      return badge("bad", faultTitle(result.fault?.kind ?? result.status));
  }
}

export function summary(result: RunResult): Child[] {
  if (result.status === "compile_error") return [statusBadge(result)];
  const { cycles, heap_bytes, stack_bytes, compile_ms, run_ms } = result.usage;
  const milliseconds = compile_ms + run_ms;
  return [
    statusBadge(result),
    element(
      "span",
      { title: "The work done: the same on every run and every machine" },
      counted(cycles, "cycle"),
    ),
    element(
      "span",
      { title: `Heap and static data: ${byteSize(heap_bytes)}. Stack: ${byteSize(stack_bytes)}.` },
      byteSize(heap_bytes + stack_bytes),
    ),
    element(
      "span",
      { class: "wide", title: "Time to compile and run" },
      `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`,
    ),
  ];
}

function lineLink(line: number | null, actions: ReportActions): Child {
  return line ? button("link", () => actions.goToLine(line), `Line ${line}`) : null;
}

function diagnosticCard(
  { severity, message, line }: Diagnostic,
  actions: ReportActions,
): HTMLElement {
  return element(
    "div",
    `card row ${severity}`,
    lineLink(line, actions),
    element("span", {}, `${severity}: ${message}`),
  );
}

function leakCard({ bytes, blocks, line }: Leak, actions: ReportActions): HTMLElement {
  const text = `leak: ${byteSize(bytes)} in ${counted(blocks, "block")} allocated here and never freed`;
  return element(
    "div",
    "card row warning leak",
    lineLink(line, actions),
    element("span", {}, text),
  );
}

function backtrace({ backtrace: calls = [] }: Fault): Child {
  if (calls.length < 2) return null;
  const shown = calls.slice(0, SHOWN_CALLS).map((call) => `${call.function} (line ${call.line})`);
  return element(
    "p",
    "advice",
    `In ${shown.join(", called from ")}${calls.length > SHOWN_CALLS ? ", …" : ""}`,
  );
}

/** While stepping, the stepper explains the fault. */
export function problems(result: RunResult, actions: ReportActions, isStepping: boolean): Child[] {
  const { fault } = result;
  return [
    ...result.diagnostics.map((diagnostic) => diagnosticCard(diagnostic, actions)),
    fault &&
      !isStepping &&
      faultCard(
        fault,
        backtrace(fault),
        button("link", actions.stepToFault, "Step to where it stopped"),
      ),
    ...(result.leaks ?? []).map((leak) => leakCard(leak, actions)),
  ];
}
