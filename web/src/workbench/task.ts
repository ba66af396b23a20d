// The one piece of work that a component has under way. Starting another cancels it.

import { messageOf } from "../ui/format";

export interface TaskObserver {
  onBusy?: (isBusy: boolean) => void;
  onError?: (message: string) => void;
}

export class Task {
  private current: AbortController | null = null;

  constructor(private readonly observer: TaskObserver = {}) {}

  get isBusy(): boolean {
    return this.current !== null;
  }

  start(work: (signal: AbortSignal) => Promise<void>): void {
    this.current?.abort();
    const controller = new AbortController();
    this.current = controller;
    this.observer.onBusy?.(true);
    work(controller.signal)
      .catch((error: unknown) => {
        if (!controller.signal.aborted) this.observer.onError?.(messageOf(error));
      })
      .finally(() => {
        if (this.current === controller) this.finish();
      });
  }

  cancel(): void {
    this.current?.abort();
    this.finish();
  }

  private finish(): void {
    this.current = null;
    this.observer.onBusy?.(false);
  }
}
