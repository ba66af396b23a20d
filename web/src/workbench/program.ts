// What the user has written and chosen, and the request that runs it.

import { toBase64 } from "../api/base64";
import type { RunRequest } from "../api/types";
import { bytesOfHex } from "./minivm";

export const LANGUAGES = {
  c: "C",
  minic: "miniC",
  asm: "cloche assembly",
  carp: "Carp",
  minivm: "miniVM",
};

export type Language = keyof typeof LANGUAGES;

export interface Program {
  source: string;
  language: Language;
  stdin: string;
  /** As typed: words, with quotes around those that hold spaces. */
  args: string;
  check: boolean;
  profile: boolean;
}

export const EMPTY_PROGRAM: Program = {
  source: "",
  language: "c",
  stdin: "",
  args: "",
  check: true,
  profile: false,
};

export function isLanguage(name: string): name is Language {
  return Object.hasOwn(LANGUAGES, name);
}

/** Reads a program from a link, a draft or a page's attributes, none of which can be trusted. */
export function readProgram(data: unknown): Program {
  if (typeof data !== "object" || data === null || !("source" in data))
    throw new Error("it holds no program");
  const program: Record<string, unknown> = {};
  for (const [field, fallback] of Object.entries(EMPTY_PROGRAM)) {
    program[field] = (data as Record<string, unknown>)[field] ?? fallback;
    if (typeof program[field] !== typeof fallback)
      throw new Error(`its ${field} is not a ${typeof fallback}`);
  }
  const language = String(program.language);
  if (!isLanguage(language)) throw new Error(`its language, "${language}", is unknown`);
  return program as unknown as Program;
}

function splitArguments(text: string): string[] {
  const word = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
  if (text.replace(word, "").trim() !== "")
    throw new Error("A quote in the arguments is never closed.");
  return (text.match(word) ?? []).map((quoted) => quoted.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export function sourceRequest({ source, language }: Program): RunRequest {
  if (language === "minivm") return { source_base64: toBase64(bytesOfHex(source)), language };
  return language === "c" ? { source } : { source, language };
}

export function runRequest(program: Program): RunRequest {
  const request = sourceRequest(program);
  const args = splitArguments(program.args);
  if (args.length > 0) request.args = args;
  if (program.stdin !== "") request.stdin = program.stdin;
  if (program.check) request.check = true;
  if (program.profile) request.profile = true;
  return request;
}
