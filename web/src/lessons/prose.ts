// Markdown tokens as elements. HTML in a lesson is shown as the text it is.

import type { MarkedToken, Token, Tokens } from "marked";
import { highlightedC } from "../editor/syntax";
import { element, type Child } from "../ui/dom";

const HEADINGS = ["h2", "h2", "h3", "h4"] as const;

function renderAll(tokens: Token[]): Child[] {
  return (tokens as MarkedToken[]).flatMap(renderProse);
}

function link({ href, tokens }: Tokens.Link): Child[] {
  const isSafe = /^(https?:|mailto:|#|\.{0,2}\/)/i.test(href);
  return isSafe ? [element("a", { href }, ...renderAll(tokens))] : renderAll(tokens);
}

function table({ header, rows }: Tokens.Table): HTMLElement {
  const row = (cells: Tokens.TableCell[], tag: "th" | "td"): HTMLElement =>
    element("tr", {}, ...cells.map((cell) => element(tag, {}, ...renderAll(cell.tokens))));
  const body = element("tbody", {}, ...rows.map((cells) => row(cells, "td")));
  return element(
    "div",
    { class: "table", tabindex: 0 },
    element("table", {}, element("thead", {}, row(header, "th")), body),
  );
}

export function codeBlock(text: string, language: string | undefined): HTMLElement {
  return element(
    "pre",
    { tabindex: 0 },
    element("code", {}, ...(language === "c" ? highlightedC(text) : [text])),
  );
}

export function renderProse(token: MarkedToken): Child[] {
  switch (token.type) {
    case "heading":
      return [element(HEADINGS[token.depth - 1] ?? "h4", {}, ...renderAll(token.tokens))];
    case "paragraph":
      return [element("p", {}, ...renderAll(token.tokens))];
    case "blockquote":
    case "strong":
    case "em":
    case "del":
      return [element(token.type, {}, ...renderAll(token.tokens))];
    case "br":
    case "hr":
      return [element(token.type)];
    case "list":
      return [
        element(
          token.ordered ? "ol" : "ul",
          {},
          ...token.items.map((item) => element("li", {}, ...renderAll(item.tokens))),
        ),
      ];
    case "table":
      return [table(token)];
    case "code":
      return [codeBlock(token.text, token.lang)];
    case "codespan":
      return [element("code", {}, token.text)];
    case "link":
      return link(token);
    case "text":
      return token.tokens ? renderAll(token.tokens) : [token.text];
    case "escape":
    case "image":
      return [token.text];
    default:
      return [token.raw];
  }
}
