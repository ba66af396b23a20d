// Reads a lesson file: Markdown in which some code fences are examples and exercises.
// docs/pages.md describes the format.

import { Lexer, type MarkedToken, type Tokens } from "marked";
import type { JudgeRequest } from "../api/types";
import { messageOf } from "../ui/format";
import { readProgram, type Program } from "../workbench/program";

/** An entry of GET /lessons. */
export interface LessonFile {
  name: string;
  text?: string;
  error?: string;
}

export interface Listing {
  kind: "example" | "exercise";
  program: Program;
  showsBytecode: boolean;
  solution?: string;
  tests: JudgeRequest["tests"];
}

export type Part = { kind: "prose"; token: MarkedToken } | Listing;

export interface Lesson {
  /** The file's name without its number and ending, as the page's fragment has it. */
  id: string;
  title: string;
  parts: Part[];
  error?: string;
}

const OPTIONS = /^(bytecode|profile|unchecked|ends=\w+)$/;

function fenceWords(token: MarkedToken): string[] {
  return token.type === "code" ? (token.lang ?? "").trim().split(/\s+/) : [];
}

function content(fence: Tokens.Code): string {
  return fence.text === "" ? "" : `${fence.text}\n`;
}

class Reader {
  readonly parts: Part[] = [];
  /** An `input` fence waits here for its `output`. */
  private input: string | null = null;

  read(token: MarkedToken): void {
    const [first = "", role, ...options] = fenceWords(token);
    if (token.type !== "code") this.addProse(token);
    else if (role === "example" || role === "exercise")
      this.addListing(role, token, first, options);
    else if (role === "solution") this.current("solution").solution = token.text;
    else if (first === "input") this.addInput(content(token));
    else if (first === "output") this.addOutput(content(token));
    else this.addProse(token);
  }

  finishListing(): void {
    const last = this.parts.at(-1);
    if (last?.kind === "exercise" && (last.tests.length === 0 || this.input !== null)) {
      throw new Error("an exercise needs an `output` fence for each of its tests");
    }
    this.input = null;
  }

  private addProse(token: MarkedToken): void {
    if (token.type === "space") return;
    this.finishListing();
    this.parts.push({ kind: "prose", token });
  }

  private addListing(
    kind: Listing["kind"],
    fence: Tokens.Code,
    language: string,
    options: string[],
  ): void {
    this.finishListing();
    const unknown = options.find((option) => !OPTIONS.test(option));
    if (unknown) throw new Error(`an ${kind} has the unknown option "${unknown}"`);
    const program = readProgram({
      source: fence.text,
      language,
      check: !options.includes("unchecked"),
      profile: options.includes("profile"),
    });
    this.parts.push({ kind, program, showsBytecode: options.includes("bytecode"), tests: [] });
  }

  private addInput(text: string): void {
    const listing = this.current("input");
    if (listing.kind === "example") listing.program.stdin = text;
    this.input = text;
  }

  private addOutput(text: string): void {
    this.current("output").tests.push({ stdin: this.input ?? "", expected_stdout: text });
    this.input = null;
  }

  private current(fence: string): Listing {
    const last = this.parts.at(-1);
    if (!last || last.kind === "prose")
      throw new Error(`each \`${fence}\` fence must come right after an example or an exercise`);
    return last;
  }
}

export function readLesson({ name, text = "", error }: LessonFile): Lesson {
  const id = name.replace(/^\d+-|\.md$/g, "");
  const tokens = new Lexer({ gfm: true }).lex(
    text.replace(/^\uFEFF/, "").trimStart(),
  ) as MarkedToken[];
  const heading = tokens[0]?.type === "heading" ? tokens[0] : null;
  const title = heading?.text ?? id;
  const reader = new Reader();
  try {
    if (error) throw new Error(error);
    for (const token of tokens.slice(heading ? 1 : 0)) reader.read(token);
    reader.finishListing();
    return { id, title, parts: reader.parts };
  } catch (cause) {
    return {
      id,
      title,
      parts: reader.parts.slice(0, -1),
      error: `The rest of ${name} cannot be shown: ${messageOf(cause)}.`,
    };
  }
}
