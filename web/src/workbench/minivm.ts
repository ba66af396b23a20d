// A miniVM program is bare bytes. The editor shows them in hexadecimal, with `;` before a comment.

const PUSH = "01";

function wordsOf(line: string): string[] {
  return line.replace(/;.*/, "").match(/\S+/g) ?? [];
}

export function bytesOfHex(text: string): number[] {
  return text
    .split("\n")
    .flatMap(wordsOf)
    .map((word) => {
      if (!/^[\da-f]{2}$/i.test(word))
        throw new Error(`"${word}" is not a byte. Write two hexadecimal digits, like 0a.`);
      return parseInt(word, 16);
    });
}

/** The server calls the nth instruction line n. This makes that true of the text, and keeps its comments. */
export function oneInstructionALine(text: string): string {
  const rows: { words: string[]; comments: string[] }[] = [];
  let comments: string[] = [];
  for (const line of text.split("\n")) {
    const words = wordsOf(line);
    comments.push(...(/;.*/.exec(line) ?? []));
    for (const word of words) {
      const last = rows.at(-1)?.words;
      if (last?.length === 1 && last[0] === PUSH) last.push(word);
      else rows.push({ words: [word], comments: [] });
      rows.at(-1)?.comments.push(...comments);
      comments = [];
    }
  }
  const lines = rows.map((row) =>
    `${row.words.join(" ").padEnd(8)}${row.comments.join(" ")}`.trimEnd(),
  );
  return [...lines, ...comments, ""].join("\n");
}
