// A run's output as a terminal would show it: typed input in its place, and a huge middle left out.

import { fromBase64 } from "../api/base64";
import type { Step } from "../api/trace";
import type { RunResult } from "../api/types";
import { button, element } from "../ui/dom";
import { byteSize } from "../ui/format";
import type { Echo } from "./conversation";

/** Shown from each end. Laying out much more than this makes a step feel slow. */
const SHOWN_BYTES = 8192;

export class Output {
  /** Traces count output in bytes. */
  readonly bytes: Uint8Array<ArrayBuffer>;

  constructor(
    readonly result: RunResult,
    private readonly echoes: Echo[],
  ) {
    this.bytes = result.stdout_base64
      ? fromBase64(result.stdout_base64)
      : new TextEncoder().encode(result.stdout);
  }

  /** The console as it stood at a step, or else at the end. */
  render(step?: Step): Node[] {
    const bytes = this.bytes.subarray(0, step?.stdout_length);
    const nodes = elide(bytes, this.echoesAt(step), "stdout.txt");
    if (!step && this.result.stderr !== "") {
      nodes.push(
        element(
          "span",
          "stderr",
          ...elide(new TextEncoder().encode(this.result.stderr), [], "stderr.txt"),
        ),
      );
    }
    return nodes;
  }

  looksTheSame(a: Step, b: Step): boolean {
    return (
      a.stdout_length === b.stdout_length && this.echoesAt(a).length === this.echoesAt(b).length
    );
  }

  private echoesAt(step: Step | undefined): Echo[] {
    return this.echoes.filter(
      ({ offset, cycles }) => !step || offset < step.stdout_length || cycles <= step.cycles,
    );
  }
}

function elide(bytes: Uint8Array<ArrayBuffer>, echoes: Echo[], fileName: string): Node[] {
  if (bytes.length <= 2 * SHOWN_BYTES) return interleave(bytes, 0, bytes.length, echoes);
  const tail = bytes.length - SHOWN_BYTES;
  const notice = element(
    "span",
    "elision",
    `${byteSize(tail - SHOWN_BYTES)} of output is not shown. `,
    button("link", () => download(bytes, fileName), "Download all of it"),
  );
  return [
    ...interleave(bytes, 0, SHOWN_BYTES, echoes),
    notice,
    ...interleave(bytes, tail, bytes.length, echoes),
  ];
}

function interleave(bytes: Uint8Array, start: number, end: number, echoes: Echo[]): Node[] {
  const decoder = new TextDecoder();
  const nodes: Node[] = [];
  let position = start;
  for (const { offset, text } of echoes) {
    if (offset < start || offset > end) continue;
    nodes.push(
      new Text(decoder.decode(bytes.subarray(position, offset))),
      element("span", "echo", text),
    );
    position = offset;
  }
  if (position < end) nodes.push(new Text(decoder.decode(bytes.subarray(position, end))));
  return nodes;
}

function download(bytes: Uint8Array<ArrayBuffer>, fileName: string): void {
  const address = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  element("a", { href: address, download: fileName }).click();
  URL.revokeObjectURL(address);
}
