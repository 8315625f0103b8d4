import { Runner } from "./runner.js";
import type { Run, RunEnd, Spawn } from "./threads.js";

// Enough for an endless Run, the live value of the same program, and the stepper.
const MOST_RUNNERS = 3;
const BUSY_MILLISECONDS_BEFORE_SPARE = 400;
const IDLE_MILLISECONDS_OF_SPARE = 60_000;

/** Keeps one runner warm, and starts a spare while all are busy, so that no run waits out a long one. */
export class RunnerPool {
  private runners: Runner[] = [];
  private waiting: Run[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private plan: "add" | "trim" | undefined;

  constructor(
    private readonly spawn: Spawn,
    private readonly report: (id: number, end: RunEnd) => void,
  ) {}

  warmUp(): void {
    if (this.runners.length === 0) this.addRunner();
  }

  add(run: Run): void {
    this.waiting.push(run);
    this.waiting.sort((a, b) => Number(a.inBackground) - Number(b.inBackground));
    this.warmUp();
    this.dispatch();
  }

  cancel(id: number): void {
    this.waiting = this.waiting.filter((run) => run.id !== id);
    this.runners.find(({ current }) => current?.id === id)?.cancel();
  }

  cancelAll(): void {
    this.waiting = [];
    for (const runner of this.runners) runner.cancel();
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const runner of this.runners.splice(0)) runner.dispose();
  }

  private addRunner(): void {
    const runner: Runner = new Runner(this.spawn, {
      free: () => {
        this.schedule(undefined); // Short runs, however many, need no spare.
        this.dispatch();
      },
      ended: this.report,
      gone: (failure) => {
        this.runners = this.runners.filter((each) => each !== runner);
        if (!failure) {
          this.warmUp();
          this.dispatch();
        } else if (this.runners.length === 0) {
          // The next run tries again.
          for (const run of this.waiting.splice(0)) this.report(run.id, failure);
        }
      },
    });
    this.runners.push(runner);
  }

  private dispatch(): void {
    for (const runner of this.runners) {
      const run = runner.isFree ? this.waiting.shift() : undefined;
      if (run) runner.start(run);
    }
    const { runners } = this;
    if (runners.every(({ current }) => current))
      this.schedule(runners.length < MOST_RUNNERS ? "add" : undefined);
    else this.schedule(runners.length > 1 && runners.every(({ isFree }) => isFree) ? "trim" : undefined);
  }

  private schedule(plan: typeof this.plan): void {
    if (plan === this.plan) return;
    this.plan = plan;
    clearTimeout(this.timer);
    if (plan === "add") this.timer = setTimeout(() => this.addRunner(), BUSY_MILLISECONDS_BEFORE_SPARE);
    if (plan === "trim") this.timer = setTimeout(() => this.trim(), IDLE_MILLISECONDS_OF_SPARE);
  }

  private trim(): void {
    for (const spare of this.runners.splice(1)) spare.dispose();
  }
}
