// The compiler's diagnostics as ranges in the editor's text.

import type { Diagnostic as Underline } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { Diagnostic } from "../api/types";

/** The compiler counts columns in characters from 1; the editor counts UTF-16 units from 0. */
function offsetOfColumn(text: string, column: number): number {
  return Array.from(text)
    .slice(0, Math.max(column - 1, 0))
    .join("").length;
}

export function underlines(document: Text, diagnostics: Diagnostic[]): Underline[] {
  return diagnostics.flatMap(({ severity, message, file, line, column }) => {
    if (!line || file?.endsWith(".h")) return [];
    const { from, text } = document.line(Math.min(line, document.lines));
    const start = Math.min(offsetOfColumn(text, column ?? 1), text.length);
    const token = /^(?:\w+|\S)?/u.exec(text.slice(start))?.[0] ?? "";
    return [
      {
        from: from + start,
        to: from + start + token.length,
        severity: severity === "note" ? "info" : severity,
        message,
      },
    ];
  });
}
