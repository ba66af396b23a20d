// An exercise: a snippet whose answer is kept, and marked by /judge.

import type { Client } from "../api/client";
import { button, element, fill } from "../ui/dom";
import { icon } from "../ui/icons";
import { sourceRequest } from "../workbench/program";
import { mountSnippet } from "../workbench/snippet";
import { Task } from "../workbench/task";
import type { Listing } from "./lesson";
import type { ExerciseRecord } from "./progress";
import { codeBlock } from "./prose";
import { isSolved, verdictCard } from "./verdict";

export function renderExercise(
  client: Client,
  listing: Listing,
  record: ExerciseRecord,
  onSolved: () => void,
): HTMLElement {
  const { program, tests, solution } = listing;
  const host = element("div", "snippet");
  const solved = element(
    "span",
    { class: "solved", hidden: !record.isSolved },
    icon("check"),
    "Solved",
  );
  const feedback = element("div", { class: "feedback", role: "status" });
  const marking = new Task({
    onError: (message) => fill(feedback, element("div", "card error failure", message)),
  });
  const workbench = mountSnippet(host, {
    client,
    program,
    level: listing.showsBytecode ? "instruction" : undefined,
    onChange: (source) => record.keepAnswer(source),
  });

  async function mark(signal: AbortSignal): Promise<void> {
    fill(feedback, element("div", "card", "Checking…"));
    const result = await client.judge(
      { ...sourceRequest(workbench.program), check: program.check, tests },
      signal,
    );
    fill(feedback, verdictCard(result, tests));
    if (!isSolved(result)) return;
    record.markSolved();
    solved.hidden = false;
    onSolved();
  }

  if (record.answer !== null) workbench.load({ ...program, source: record.answer });
  workbench.footer.append(
    button("button primary mark", () => marking.start(mark), icon("check"), "Check my answer"),
    feedback,
  );
  return element(
    "div",
    "exercise",
    element("div", "exercise-head", `Exercise ${record.number}`, solved),
    host,
    solution !== undefined &&
      element(
        "details",
        "solution",
        element("summary", {}, "Show a solution"),
        codeBlock(solution, program.language),
      ),
  );
}
