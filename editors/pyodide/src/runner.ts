import type { FromThread, Run, RunEnd, Spawn, Thread } from "./threads.js";

// A new Python takes seconds to start, so a cancelled run gets a moment to end by itself.
const GRACE_MILLISECONDS = 500;

/** Runs users' programs one at a time, in a thread that is replaced when it dies or has to be stopped. */
export class Runner {
  private thread: Thread | undefined;
  private isReady = false;
  private waiting: Run[] = [];
  private current: Run | undefined;
  private timers: ReturnType<typeof setTimeout>[] = [];

  constructor(
    private readonly spawn: Spawn,
    private readonly report: (id: number, end: RunEnd) => void,
  ) {}

  warmUp(): void {
    if (this.thread) return;
    this.thread = this.spawn((message) => this.hear(message));
    this.thread.post({ kind: "start", role: "runner" });
  }

  add(run: Run): void {
    this.waiting.push(run);
    this.waiting.sort((a, b) => Number(a.inBackground) - Number(b.inBackground));
    this.warmUp();
    this.next();
  }

  cancel(id: number): void {
    this.waiting = this.waiting.filter((run) => run.id !== id);
    if (this.current?.id === id) this.stopAfter(GRACE_MILLISECONDS);
  }

  cancelAll(): void {
    this.waiting = [];
    if (this.current) this.cancel(this.current.id);
  }

  dispose(): void {
    this.timers.splice(0).forEach(clearTimeout);
    this.thread?.end();
    this.thread = undefined;
    this.isReady = false;
  }

  private next(): void {
    if (!this.isReady || this.current) return;
    this.current = this.waiting.shift();
    if (!this.current) return;
    this.thread?.post({ kind: "run", run: this.current });
    this.stopAfter(this.current.seconds * 1000);
  }

  private stopAfter(milliseconds: number): void {
    const longestTimer = 2 ** 31 - 1;
    const stop = () => this.finish({ cause: "time", detail: "" }, true);
    this.timers.push(setTimeout(stop, Math.min(milliseconds, longestTimer)));
  }

  private hear(message: FromThread): void {
    if (message.kind === "ready") {
      this.isReady = true;
      this.next();
    } else if (message.kind === "answer") {
      this.finish({ answer: message.answer }, message.isBloated);
    } else if (message.kind === "died" && this.isReady) {
      this.finish(message.death, true);
    } else if (message.kind === "died") {
      this.dispose(); // The next run tries again.
      for (const run of this.waiting.splice(0)) this.report(run.id, { ...message.death, cause: "start" });
    }
  }

  private finish(end: RunEnd, needsNewThread: boolean): void {
    const run = this.current;
    this.current = undefined;
    this.timers.splice(0).forEach(clearTimeout);
    if (needsNewThread) {
      this.dispose();
      this.warmUp();
    }
    if (run) this.report(run.id, end);
    this.next();
  }
}
