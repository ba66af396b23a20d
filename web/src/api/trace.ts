// The trace format of docs/tracing.md.

export type Level = "line" | "instruction";

/** A step on one of `lines`, or no deeper in calls than `depth`. */
export interface Goal {
  lines: number[];
  depth?: number;
  backward?: boolean;
}

export interface TraceRequest {
  level: Level;
  from: number;
  steps: number;
  find?: Goal;
}

export type Path = (string | number)[];

export interface Pointer {
  "@kind": "pointer";
  address: number;
  state: "null" | "valid" | "past_end" | "dangling" | "invalid";
  text: string;
  string?: string;
  target: { kind: string; address: number; path?: Path } | null;
}

export interface Cut {
  "@kind": "cut";
  omitted: number;
}

export interface Members {
  [name: string]: Value;
}

export type Scalar = number | bigint | string | null;
export type Value = Scalar | Pointer | Cut | Members | Value[];

export interface Variable {
  name: string;
  type: string;
  type_id: number | null;
  address: number | null;
  value: Value;
}

export interface Frame {
  function: string;
  line: number;
  depth: number;
  variables: Variable[];
}

export interface Block {
  address: number;
  size: number;
  type: string;
  type_id: number | null;
  length?: number;
  line: number;
  leaked: boolean;
  value: Value;
}

export interface Step {
  step: number;
  event: "call" | "line" | "return" | "instruction" | "fault";
  file: string;
  line: number;
  cycles: number;
  stdout_length: number;
  frames: Frame[];
  globals: Variable[];
  heap: Block[];
  heap_cut?: number;
  return_value?: Value;
  return_type_id?: number;
  fault?: { kind: string; message: string };
  pc?: number;
  op?: string;
  operands?: string;
  stack?: Value[];
  line_step?: number;
}

export interface Type {
  kind: string;
  name: string;
  target?: number;
  members?: { name: string; type_id: number }[];
  enumerators?: { name: string; value: number }[];
}

export type Types = Record<number, Type | undefined>;

export interface Trace {
  from: number;
  total_steps: number;
  cut: boolean;
  found?: number | null;
  steps: Step[];
  types: Types;
}

export function isScalar(value: Value): value is Scalar {
  return value === null || typeof value !== "object";
}

export function isPointer(value: Value): value is Pointer {
  return !isScalar(value) && "@kind" in value && value["@kind"] === "pointer";
}

export function isCut(value: Value): value is Cut {
  return !isScalar(value) && "@kind" in value && value["@kind"] === "cut";
}

export function depthOf(step: Step): number {
  return step.frames.at(-1)?.depth ?? 0;
}
