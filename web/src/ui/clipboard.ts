// A button that copies text, or shows it where the browser offers no clipboard (as over plain HTTP).

import { showDialog } from "./dialog";
import { button, element, fill } from "./dom";
import { messageOf } from "./format";
import { icon, type IconName } from "./icons";

const CONFIRMATION_MS = 1600;

export interface Copyable {
  label: string;
  symbol: IconName;
  text: () => Promise<string> | string;
  onError: (message: string) => void;
}

export function copyButton({ label, symbol, text, onError }: Copyable): HTMLButtonElement {
  const control = button({ class: "button quiet", title: label, "aria-live": "polite" }, () => {
    copy().catch((error: unknown) => onError(messageOf(error)));
  });
  const show = (name: IconName, words: string): void =>
    fill(control, icon(name), element("span", "wide", words));

  async function copy(): Promise<void> {
    const content = await text();
    try {
      await navigator.clipboard.writeText(content);
      show("check", "Copied");
      setTimeout(() => show(symbol, label), CONFIRMATION_MS);
    } catch {
      const field = element(
        "textarea",
        { readonly: true, rows: 6, "aria-label": "Text to copy" },
        content,
      );
      await showDialog({ title: label, explanation: "Copy this with Ctrl+C.", field });
    }
  }

  show(symbol, label);
  return control;
}
