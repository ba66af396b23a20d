// The playground. Its fragment says what to show: a shared program, an example, or else the draft.

import { curlCommand } from "../api/curl";
import { saveDraft, savedDraft } from "../site/draft";
import { exampleOptions, exampleProgram } from "../site/examples";
import { client, setUpTheme } from "../site/site";
import { welcome } from "../site/welcome";
import { copyButton } from "../ui/clipboard";
import { byId, element } from "../ui/dom";
import { messageOf } from "../ui/format";
import {
  EMPTY_PROGRAM,
  isLanguage,
  LANGUAGES,
  runRequest,
  type Program,
} from "../workbench/program";
import { sharedProgram, shareLink } from "../workbench/share";
import { Workbench } from "../workbench/workbench";

/** A first visit opens in the middle of this example, where there is most to see. */
const SHOWCASE = { name: "linked-list", statement: "sum += at->value;" };
const EXAMPLE_PREFIX = "#example=";
const DRAFT = "draft";

const draftOption = element("option", { value: DRAFT }, "Your draft");
const examples = element(
  "select",
  { name: "example", "aria-label": "Examples" },
  element("option", { value: "", hidden: true }, "Examples…"),
  draftOption,
  ...exampleOptions(),
);
const languages = element(
  "select",
  { name: "language", "aria-label": "Language" },
  ...Object.entries(LANGUAGES).map(([value, title]) => element("option", { value }, title)),
);
const workbench = new Workbench(byId("workbench"), {
  client,
  layout: "page",
  welcome: welcome(),
  onEdit: keepDraft,
});

/** The source of the example or link on show. Merely trying that out must not replace the draft. */
let borrowedSource: string | null = null;

function keepDraft(): void {
  if (workbench.program.source === borrowedSource) return;
  borrowedSource = null;
  if (!saveDraft(workbench.program)) {
    workbench.showFailure(
      "This browser will not store your draft, so a reload would lose it. Use Share to keep it.",
    );
  }
  if (location.hash !== "") history.replaceState(null, "", location.pathname);
  draftOption.hidden = false;
  examples.value = "";
}

function show(program: Program, exampleName = ""): void {
  workbench.load(program);
  borrowedSource = program.source;
  languages.value = program.language;
  examples.value = exampleName;
  draftOption.hidden = savedDraft() === null;
}

function showDraftOrShowcase(): void {
  const draft = savedDraft();
  if (draft) {
    show(draft);
    borrowedSource = null;
    return;
  }
  const program = exampleProgram(SHOWCASE.name) ?? EMPTY_PROGRAM;
  show(program, SHOWCASE.name);
  const line =
    program.source.split("\n").findIndex((text) => text.includes(SHOWCASE.statement)) + 1;
  if (location.hash === "") workbench.step({ line }, false);
}

async function followFragment(): Promise<void> {
  if (location.hash.startsWith(EXAMPLE_PREFIX)) {
    const name = location.hash.slice(EXAMPLE_PREFIX.length);
    const example = exampleProgram(name);
    if (!example) throw new Error(`There is no example called "${name}".`);
    return show(example, name);
  }
  const shared = await sharedProgram(location.hash);
  if (shared) show(shared);
  else showDraftOrShowcase();
}

function route(): void {
  followFragment().catch((error: unknown) => {
    showDraftOrShowcase();
    workbench.showFailure(messageOf(error));
  });
}

const onError = (message: string): void => workbench.showFailure(message);
workbench.menus.append(examples, languages);
workbench.actions.append(
  copyButton({
    label: "Share",
    symbol: "link",
    text: () => shareLink(client.server, workbench.program),
    onError,
  }),
  copyButton({
    label: "Copy as curl",
    symbol: "terminal",
    text: () => curlCommand(client, runRequest(workbench.program)),
    onError,
  }),
);
examples.addEventListener("change", () => {
  history.pushState(
    null,
    "",
    examples.value === DRAFT ? location.pathname : EXAMPLE_PREFIX + examples.value,
  );
  route();
});
languages.addEventListener("change", () => {
  if (isLanguage(languages.value)) workbench.setLanguage(languages.value);
});
window.addEventListener("hashchange", route);

// Under a link or an example, the draft is one undo away even after the first edit replaces it.
const draft = savedDraft();
if (draft && location.hash !== "") workbench.load(draft);
setUpTheme();
route();
