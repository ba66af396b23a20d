// A compact workbench around one given program, as lessons and other sites show it.

import type { Client } from "../api/client";
import type { Level } from "../api/trace";
import { button, element } from "../ui/dom";
import { messageOf } from "../ui/format";
import { icon } from "../ui/icons";
import type { Program } from "./program";
import { shareLink } from "./share";
import { Workbench } from "./workbench";

export interface Snippet {
  client: Client;
  program: Program;
  level?: Level;
  /** Called with the source after each edit, and after a reset. */
  onChange?: (source: string) => void;
}

export function mountSnippet(
  host: HTMLElement,
  { client, program, level, onChange }: Snippet,
): Workbench {
  const changed = (): void => onChange?.(workbench.program.source);
  const workbench = new Workbench(host, { client, layout: "compact", level, onEdit: changed });

  function reset(): void {
    workbench.load(program);
    changed();
  }

  function openInPlayground(): void {
    shareLink(client.server, workbench.program).then(
      (link) => window.open(link, "_blank", "noopener"),
      (error: unknown) => workbench.showFailure(messageOf(error)),
    );
  }

  workbench.actions.append(
    button(
      { class: "button quiet reset", title: "Go back to the original code" },
      reset,
      icon("reset"),
      element("span", "wide", "Reset"),
    ),
    button(
      { class: "button quiet", title: "Open in the playground" },
      openInPlayground,
      icon("open"),
      element("span", "wide", "Playground"),
    ),
  );
  workbench.load(program);
  return workbench;
}
