// The bearer token of a server started with --token. It is kept until the tab closes.

import { showDialog } from "../ui/dialog";
import { element } from "../ui/dom";
import { recall, remember } from "../ui/storage";

export class Token {
  private readonly key: string;
  private value: string | null;
  /** Requests that are refused at the same time share one dialog. */
  private question: Promise<boolean> | null = null;

  constructor(private readonly server: URL) {
    this.key = `token.${server.href}`;
    this.value = recall(this.key, "sessionStorage");
  }

  get known(): boolean {
    return this.value !== null;
  }

  get headers(): Record<string, string> {
    return this.value === null ? {} : { Authorization: `Bearer ${this.value}` };
  }

  /** Resolves to whether the user gave one. */
  ask(): Promise<boolean> {
    this.question ??= this.prompt().finally(() => (this.question = null));
    return this.question;
  }

  private async prompt(): Promise<boolean> {
    // A header cannot carry anything but printable ASCII.
    const field = element("input", {
      type: "password",
      required: true,
      pattern: "[ -~]+",
      "aria-label": "Token",
    });
    const explanation = this.known
      ? "The server did not accept that token. Try again."
      : `${this.server.host} runs programs only for those who have its token. Whoever runs the server can give it to you.`;
    const accepted = await showDialog({
      title: "Enter the access token",
      explanation,
      field,
      accept: "Continue",
    });
    this.value = accepted ? field.value.trim() : null;
    remember(this.key, this.value, "sessionStorage");
    return accepted;
  }
}
