// The tutorial: a list of lessons, and the one that the fragment names.

import { renderExercise } from "../lessons/exercise";
import { readLesson, type Lesson, type LessonFile } from "../lessons/lesson";
import { ExerciseRecord, exerciseRecords } from "../lessons/progress";
import { renderProse } from "../lessons/prose";
import { client, setUpTheme } from "../site/site";
import { byId, element, fill, type Child } from "../ui/dom";
import { messageOf } from "../ui/format";
import { icon } from "../ui/icons";
import { mountSnippet } from "../workbench/snippet";

const article = byId("lesson");
const contents = byId("contents") as HTMLDetailsElement;
const wideScreen = matchMedia("(min-width: 900px)");

/** A lesson is built once, so that its editors keep their state when the learner comes back. */
const rendered = new Map<Lesson, Child[]>();

async function fetchLessons(): Promise<Lesson[]> {
  const response = await fetch(new URL("lessons", client.server));
  if (!response.ok) throw new Error(((await response.json()) as { detail: string }).detail);
  const files = (await response.json()) as LessonFile[];
  return files
    .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))
    .map(readLesson);
}

function addressOf(lesson: Lesson): string {
  return `#${encodeURIComponent(lesson.id)}`;
}

function showContents(lessons: Lesson[], current: Lesson): void {
  const items = lessons.map((lesson, index) => {
    const records = exerciseRecords(lesson);
    const isDone = records.length > 0 && records.every((record) => record.isSolved);
    const marker = isDone
      ? element("span", { class: "marker done", role: "img", "aria-label": "Done:" }, icon("check"))
      : element("span", "marker", String(index + 1));
    return element(
      "li",
      {},
      element(
        "a",
        { href: addressOf(lesson), "aria-current": lesson === current && "page" },
        marker,
        lesson.title,
      ),
    );
  });
  fill(byId("lesson-list"), ...items);
}

function renderParts(lesson: Lesson, onSolved: () => void): Child[] {
  let exercises = 0;
  return lesson.parts.flatMap((part) => {
    if (part.kind === "prose") return renderProse(part.token);
    if (part.kind === "exercise")
      return renderExercise(client, part, new ExerciseRecord(lesson, ++exercises), onSolved);
    const host = element("div", "snippet example");
    mountSnippet(host, {
      client,
      program: part.program,
      level: part.showsBytecode ? "instruction" : undefined,
    });
    return host;
  });
}

function neighbour(lesson: Lesson | undefined, direction: "Previous" | "Next"): Child {
  return (
    lesson &&
    element(
      "a",
      { href: addressOf(lesson), class: direction.toLowerCase() },
      element("small", {}, direction),
      lesson.title,
    )
  );
}

function failure(message: string): HTMLElement {
  return element("p", { class: "failure", role: "alert" }, message);
}

function showLesson(lessons: Lesson[]): void {
  const found = lessons.findIndex((lesson) => addressOf(lesson) === location.hash);
  const index = Math.max(found, 0);
  const lesson = lessons[index];
  if (!lesson) return;
  const parts = rendered.get(lesson) ?? renderParts(lesson, () => showContents(lessons, lesson));
  rendered.set(lesson, parts);
  document.title = `${lesson.title} · cloche tutorial`;
  showContents(lessons, lesson);
  fill(
    article,
    found < 0 &&
      location.hash !== "" &&
      failure(`There is no lesson called "${location.hash.slice(1)}". This is the first one.`),
    element("p", "eyebrow", `Lesson ${index + 1} of ${lessons.length}`),
    element("h1", { tabindex: -1 }, lesson.title),
    ...parts,
    lesson.error && failure(lesson.error),
    element(
      "nav",
      { class: "neighbours", "aria-label": "Previous and next lesson" },
      neighbour(lessons[index - 1], "Previous"),
      neighbour(lessons[index + 1], "Next"),
    ),
  );
}

function foldContents(): void {
  contents.open = wideScreen.matches;
}

setUpTheme();
foldContents();
wideScreen.addEventListener("change", foldContents);
fetchLessons().then(
  (lessons) => {
    showLesson(lessons);
    window.addEventListener("hashchange", () => {
      showLesson(lessons);
      foldContents();
      article.querySelector("h1")?.focus();
      window.scrollTo(0, 0);
    });
  },
  (error: unknown) => fill(article, failure(`Cannot load the lessons: ${messageOf(error)}`)),
);
