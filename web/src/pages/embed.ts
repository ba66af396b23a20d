// <cloche-example>, for other sites' pages. It runs on the server that this script came from.

import { Client } from "../api/client";
import { messageOf } from "../ui/format";
import { EMPTY_PROGRAM, readProgram } from "../workbench/program";
import { mountSnippet } from "../workbench/snippet";

const TAG = "cloche-example";
const client = new Client(new URL(".", (document.currentScript as HTMLScriptElement).src));

/** Takes away the indentation that the text has only because of the HTML around it. */
function dedent(text: string): string {
  const lines = text
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const margin = lines.reduce(
    (least, line) => (/\S/.test(line) ? Math.min(least, line.search(/\S/)) : least),
    Infinity,
  );
  return lines.map((line) => line.slice(margin)).join("\n");
}

class ExampleElement extends HTMLElement {
  connectedCallback(): void {
    // While the page is being parsed, the element's text has not arrived yet.
    if (document.readyState === "loading")
      document.addEventListener("DOMContentLoaded", () => this.mount());
    else this.mount();
  }

  private mount(): void {
    if (this.shadowRoot) return;
    const theme = this.getAttribute("theme");
    if (theme) this.style.colorScheme = theme === "auto" ? "light dark" : theme;
    const source = dedent(this.textContent);
    const level = this.hasAttribute("bytecode") ? "instruction" : undefined;
    try {
      const [language, stdin, args] = ["language", "stdin", "args"].map((name) =>
        this.getAttribute(name),
      );
      const program = readProgram({
        source,
        language,
        stdin,
        args,
        profile: this.hasAttribute("profile"),
      });
      mountSnippet(this, { client, program, level });
    } catch (error) {
      const workbench = mountSnippet(this, { client, program: { ...EMPTY_PROGRAM, source } });
      workbench.showFailure(`This <${TAG}> is not set up correctly: ${messageOf(error)}.`);
    }
  }
}

if (!customElements.get(TAG)) customElements.define(TAG, ExampleElement);
