import type { FromThread, Run, RunEnd, Spawn, Thread } from "./threads.js";

// A new Python takes seconds to start, so a run that is cancelled or overdue gets as long to end by itself.
const GRACE_MILLISECONDS = 2000;
const LONGEST_TIMER = 2 ** 31 - 1;

export interface RunnerListener {
  /** It has started, or has finished a run. */
  free(): void;
  ended(id: number, end: RunEnd): void;
  /** It can take no more runs. With `failure`, it never started. */
  gone(failure?: RunEnd): void;
}

/** One Python thread, which runs users' programs one at a time. */
export class Runner {
  isReady = false;
  current: Run | undefined;
  private readonly thread: Thread;
  private timers: ReturnType<typeof setTimeout>[] = [];

  constructor(
    spawn: Spawn,
    private readonly listener: RunnerListener,
  ) {
    this.thread = spawn((message) => this.hear(message));
    this.thread.post({ kind: "start", role: "runner" });
  }

  get isFree(): boolean {
    return this.isReady && !this.current;
  }

  /** The thread stops a run at its time limit. It is ended only if it fails to. */
  start(run: Run): void {
    this.current = run;
    this.thread.post({ kind: "run", run });
    this.endAfter(run.seconds * 1000);
  }

  /** A busy thread hears no message, so it can only be ended. */
  cancel(): void {
    if (this.current) this.endAfter(0);
  }

  dispose(): void {
    this.timers.splice(0).forEach(clearTimeout);
    this.thread.end();
  }

  private endAfter(milliseconds: number): void {
    const end = () => this.finish({ cause: "time", detail: "" }, false);
    this.timers.push(setTimeout(end, Math.min(milliseconds + GRACE_MILLISECONDS, LONGEST_TIMER)));
  }

  private hear(message: FromThread): void {
    if (message.kind === "ready") {
      this.isReady = true;
      this.listener.free();
    } else if (message.kind === "ran") {
      this.finish(message.end, !message.isSpent);
    } else if (message.kind === "died" && this.isReady) {
      this.finish(message.death, false);
    } else if (message.kind === "died") {
      this.dispose();
      this.listener.gone({ ...message.death, cause: "start" });
    }
  }

  private finish(end: RunEnd, isFitForMore: boolean): void {
    const run = this.current;
    this.current = undefined;
    this.timers.splice(0).forEach(clearTimeout);
    if (isFitForMore) this.listener.free();
    else {
      this.dispose();
      this.listener.gone();
    }
    if (run) this.listener.ended(run.id, end);
  }
}
