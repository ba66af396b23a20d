// A modal dialog around one text field.

import { button, element } from "./dom";
import { styledRoot } from "./shadow";

export interface Question {
  title: string;
  explanation: string;
  field: HTMLInputElement | HTMLTextAreaElement;
  /** The label of the button that accepts. Without one, the dialog can only be closed. */
  accept?: string;
}

/** Resolves to whether the user accepted. */
export function showDialog({ title, explanation, field, accept }: Question): Promise<boolean> {
  const host = element("div", "cloche-dialog");
  const dialog = element("dialog", { "aria-label": title });
  const actions = element(
    "div",
    "dialog-actions",
    button("button", () => dialog.close(), accept ? "Cancel" : "Close"),
    accept && element("button", { class: "button primary", value: "accept" }, accept),
  );
  const form = element(
    "form",
    { method: "dialog" },
    element("h2", {}, title),
    element("p", {}, explanation),
  );
  form.append(field, actions);
  dialog.append(form);
  styledRoot(host).append(dialog);
  document.body.append(host);
  dialog.showModal();
  field.select();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      host.remove();
      resolve(dialog.returnValue === "accept");
    });
  });
}
