// A program in a URL's fragment, which browsers never send to a server. docs/pages.md has the format.

import { fromBase64, toBase64 } from "../api/base64";
import { messageOf } from "../ui/format";
import { readProgram, type Program } from "./program";

const VERSION = "1";
/** A short link can inflate to gigabytes. This is the most source that a server takes. */
const MOST_BYTES = 4 * 1024 * 1024;
/** Chromium refuses to open a URL above 2 MiB. */
const LONGEST_FRAGMENT = 1024 * 1024;

async function transform(
  bytes: Uint8Array<ArrayBuffer>,
  stream: CompressionStream,
): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough(stream).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= MOST_BYTES;) {
    const { done, value } = await reader.read();
    if (done) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  throw new RangeError("it holds more than 4 MiB");
}

export async function shareLink(playground: URL, program: Program): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(program));
  const text =
    json.length <= MOST_BYTES
      ? toBase64(await transform(json, new CompressionStream("deflate")))
      : null;
  if (text === null || text.length > LONGEST_FRAGMENT)
    throw new Error("This program and its input are too large for a link.");
  return `${playground.href}#v${VERSION}=${text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpack(text: string): Promise<unknown> {
  try {
    const packed = fromBase64(text.replaceAll("-", "+").replaceAll("_", "/"));
    return JSON.parse(
      new TextDecoder().decode(await transform(packed, new DecompressionStream("deflate"))),
    );
  } catch (cause) {
    if (cause instanceof RangeError) throw cause;
    throw new Error("it is damaged, or was cut short when it was copied", { cause });
  }
}

/** Null if the fragment is not a share link at all. */
export async function sharedProgram(fragment: string): Promise<Program | null> {
  const [, version, text = ""] = /^#v(\d+)=(.*)$/.exec(fragment) ?? [];
  if (version === undefined) return null;
  try {
    if (version !== VERSION)
      throw new Error(`it has format version ${version}, and this cloche reads version ${VERSION}`);
    return readProgram(await unpack(text));
  } catch (cause) {
    throw new Error(`Cannot open this link: ${messageOf(cause)}.`, { cause });
  }
}
