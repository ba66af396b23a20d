// Values written the way a C programmer would write them.

import {
  isCut,
  isPointer,
  isScalar,
  type Pointer,
  type Scalar,
  type Type,
  type Value,
} from "../api/trace";

const ESCAPES: Record<number, string | undefined> = {
  0: "\\0",
  9: "\\t",
  10: "\\n",
  13: "\\r",
  39: "\\'",
  92: "\\\\",
};
const SHOWN_CHARACTERS = 28;
const FLOAT_DIGITS = 7;

function characterText(code: number): string {
  const text = ESCAPES[code] ?? (code >= 32 && code < 127 ? String.fromCharCode(code) : null);
  return text === null ? String(code) : `'${text}'`;
}

function scalarText(value: Scalar, type: Type | undefined): string {
  if (value === null) return "?";
  if (typeof value !== "number") return String(value);
  // uint8_t and the like are characters to the compiler, but small numbers to the programmer.
  if (type?.kind === "character" && /^(const )?char$/.test(type.name)) return characterText(value);
  if (type?.kind === "boolean") return value === 0 ? "false" : "true";
  const enumerator = type?.enumerators?.find((candidate) => candidate.value === value);
  if (enumerator) return enumerator.name;
  if (type?.name === "float") return decimal(Number(value.toPrecision(FLOAT_DIGITS)));
  return type?.name.endsWith("double") ? decimal(value) : String(value);
}

function decimal(value: number): string {
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

export function pointerText({ state, text, string }: Pointer): string {
  if (state === "dangling" || state === "invalid") return state;
  if (string === undefined) return text;
  return JSON.stringify(
    string.length > SHOWN_CHARACTERS ? `${string.slice(0, SHOWN_CHARACTERS)}…` : string,
  );
}

export function valueText(value: Value, type?: Type): string {
  if (isScalar(value)) return scalarText(value, type);
  if (isPointer(value)) return pointerText(value);
  if (isCut(value)) return "…";
  const parts: Value[] = Object.values(value);
  return `{${parts.map((part) => valueText(part)).join(", ")}}`;
}
