// The parts of openapi.yaml that the pages use. Traces are in trace.ts.

import type { Trace, TraceRequest } from "./trace";

export interface RunRequest {
  source?: string;
  source_base64?: string;
  language?: string;
  stdin?: string;
  args?: string[];
  clock?: number;
  check?: boolean;
  profile?: boolean;
  listing?: boolean;
  interactive?: boolean;
  emit?: "bytecode";
  trace?: TraceRequest;
}

export type Status =
  | "exited"
  | "compile_error"
  | "runtime_error"
  | "cycle_limit"
  | "memory_limit"
  | "output_limit"
  | "time_limit"
  | "needs_input"
  | "compiled"
  | "internal_error";

export interface Diagnostic {
  severity: "error" | "warning" | "note";
  message: string;
  file: string | null;
  line: number | null;
  column: number | null;
}

export interface Fault {
  kind: string;
  message: string;
  file?: string | null;
  line?: number | null;
  backtrace?: { function: string; line: number }[];
}

export interface Leak {
  bytes: number;
  blocks: number;
  line: number;
}

export interface LineProfile {
  file: string;
  line: number;
  count: number;
  cycles: number;
}

export interface RunResult {
  status: Status;
  exit_code: number | null;
  return_value?: number | bigint;
  stdout: string;
  stdout_base64?: string;
  stderr: string;
  diagnostics: Diagnostic[];
  clock: number;
  usage: {
    cycles: number;
    heap_bytes: number;
    stack_bytes: number;
    compile_ms: number;
    run_ms: number;
  };
  fault?: Fault | null;
  leaks?: Leak[];
  listing?: string;
  profile?: { lines: LineProfile[] };
  trace?: Trace;
}

export interface JudgeRequest extends RunRequest {
  tests: { stdin: string; expected_stdout: string }[];
}

export interface TestResult {
  verdict: string;
  exit_code: number | null;
  stdout?: string;
  fault?: Fault | null;
  leaks?: Leak[];
}

export interface JudgeResult {
  verdict: string;
  passed: number;
  total: number;
  diagnostics: Diagnostic[];
  tests: TestResult[];
}
