// The judge's reply, told to a learner: well done, or the first thing to fix.

import type { JudgeRequest, JudgeResult, TestResult } from "../api/types";
import { element, type Child } from "../ui/dom";
import { counted } from "../ui/format";
import { faultCard } from "../workbench/faults";

const SHOWN_CHARACTERS = 1000;

function sample(title: string, text: string): HTMLElement {
  const shown = text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
  return element("div", "sample", element("div", "area-title", title), element("pre", {}, shown));
}

function card(tone: string, title: string, ...rest: Child[]): HTMLElement {
  return element("div", `card verdict ${tone}`, element("strong", {}, title), ...rest);
}

function failedTest(
  test: TestResult,
  { stdin, expected_stdout }: JudgeRequest["tests"][number],
): Child[] {
  const input = stdin !== "" && sample("Input", stdin);
  if (test.fault) return [element("div", "samples", input), faultCard(test.fault)];
  if (test.exit_code)
    return [
      element(
        "p",
        {},
        `The program ended with exit code ${test.exit_code}, where 0 means success.`,
      ),
    ];
  return [
    element(
      "div",
      "samples",
      input,
      sample("Expected", expected_stdout),
      sample("Your output", test.stdout ?? ""),
    ),
  ];
}

function firstLeak({ tests }: JudgeResult): TestResult["leaks"] {
  return tests.find(({ leaks }) => leaks?.length)?.leaks;
}

export function isSolved(result: JudgeResult): boolean {
  return result.verdict === "accepted" && !firstLeak(result);
}

export function verdictCard(result: JudgeResult, tests: JudgeRequest["tests"]): HTMLElement {
  if (isSolved(result))
    return card(
      "good",
      "Correct!",
      ` ${result.total === 1 ? "The test" : `All ${result.total} tests`} passed.`,
    );
  const error = result.diagnostics.find(({ severity }) => severity === "error");
  if (error)
    return card(
      "error",
      "It does not compile yet.",
      element("p", {}, `Line ${error.line ?? 1}: ${error.message}`),
    );
  const leak = firstLeak(result)?.[0];
  if (result.verdict === "accepted" && leak) {
    return card(
      "warning",
      "Nearly.",
      ` The output is right, but memory allocated on line ${leak.line} is never freed.`,
    );
  }
  const index = result.tests.findIndex(({ verdict }) => verdict !== "accepted");
  const [outcome, test] = [result.tests[index], tests[index]];
  return card(
    "warning",
    "Not yet.",
    ` ${result.passed} of ${counted(result.total, "test")} passed.`,
    ...(outcome && test ? failedTest(outcome, test) : []),
  );
}
