// Syntax colouring, for the editor and for code in lessons. The colours are in styles/theme.css.

import { cpp, cppLanguage } from "@codemirror/lang-cpp";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { highlightCode, tagHighlighter, tags } from "@lezer/highlight";
import { element } from "../ui/dom";
import type { Language } from "../workbench/program";

const highlighter = tagHighlighter([
  { tag: tags.keyword, class: "syntax-keyword" },
  { tag: [tags.typeName, tags.labelName], class: "syntax-type" },
  {
    tag: [tags.function(tags.variableName), tags.function(tags.definition(tags.variableName))],
    class: "syntax-function",
  },
  { tag: [tags.string, tags.character], class: "syntax-string" },
  { tag: [tags.number, tags.bool, tags.null, tags.escape], class: "syntax-number" },
  { tag: tags.processingInstruction, class: "syntax-keyword" },
  { tag: tags.comment, class: "syntax-comment" },
]);

/** Enough for both assembly languages: a line's first word is its instruction. */
const assembly = StreamLanguage.define({
  startState: () => ({ hasInstruction: false }),
  token(stream, state) {
    if (stream.sol()) state.hasInstruction = false;
    if (stream.eatSpace()) return null;
    if (stream.match(/^[;#].*/)) return "comment";
    if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return "string";
    if (stream.match(/^[\w.$]+:/)) return "labelName";
    if (stream.match(/^-?\d[\w.]*/)) return "number";
    if (!stream.match(/^[\w.$]+/)) stream.next();
    else if (!state.hasInstruction) {
      state.hasInstruction = true;
      return "keyword";
    }
    return null;
  },
  languageData: { commentTokens: { line: ";" } },
});

const hexadecimal = StreamLanguage.define({
  token: (stream) => (stream.match(/^;.*/) ? "comment" : stream.match(/^[^;]+/) ? "number" : null),
  languageData: { commentTokens: { line: ";" } },
});

const SYNTAXES: Record<Language, Extension> = {
  c: cpp(),
  minic: cpp(),
  asm: assembly,
  carp: assembly,
  minivm: hexadecimal,
};

export function syntaxOf(language: Language): Extension {
  return [SYNTAXES[language], syntaxHighlighting(highlighter)];
}

export function highlightedC(code: string): (Node | string)[] {
  const parts: (Node | string)[] = [];
  const addText = (text: string, classes: string): void =>
    void parts.push(classes ? element("span", classes, text) : text);
  highlightCode(code, cppLanguage.parser.parse(code), highlighter, addText, () => parts.push("\n"));
  return parts;
}
