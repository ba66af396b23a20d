// What a learner has written and solved, kept in the browser.

import { recall, remember } from "../ui/storage";
import type { Lesson } from "./lesson";

export class ExerciseRecord {
  private readonly key: string;

  /** `number` counts the lesson's exercises from 1. */
  constructor(
    lesson: Lesson,
    readonly number: number,
  ) {
    this.key = `exercise.${lesson.id}.${number}`;
  }

  get answer(): string | null {
    return recall(`${this.key}.answer`);
  }

  get isSolved(): boolean {
    return recall(`${this.key}.solved`) !== null;
  }

  keepAnswer(source: string): void {
    remember(`${this.key}.answer`, source);
  }

  markSolved(): void {
    remember(`${this.key}.solved`, "yes");
  }
}

export function exerciseRecords(lesson: Lesson): ExerciseRecord[] {
  return lesson.parts
    .filter(({ kind }) => kind === "exercise")
    .map((_, index) => new ExerciseRecord(lesson, index + 1));
}
