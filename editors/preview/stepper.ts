// Which step of which view is on show, and the requests that keep it in step with the source.

import {
  END,
  type Page,
  type Position,
  type StepParams,
  type Strategy,
  type View,
  type ViewInfo,
} from "./wire";

export interface Source {
  uri: string;
  /** Must reject with the server's error (`code`, `message`, `data`), and cancel when `signal` aborts. */
  request(method: string, params: StepParams, signal: AbortSignal): Promise<unknown>;
  views?(): Promise<ViewInfo[]>;
  cursor(): Position | undefined;
  /** A place in the `letrec` to show. Without one, the whole program is shown. */
  anchor?(): Position | undefined;
}

export type Move = "first" | "previousGroup" | "previous" | "next" | "nextGroup" | "over" | "cursor" | "last";

/** What the user has chosen, which is all that must be kept to bring a stepper back. */
export interface Choice {
  view: View;
  /** END is the result, which stays the result however many steps an edit adds. */
  step: number;
  /** What the evaluation view runs; the source itself if there is none. */
  strategy?: Strategy;
  skipDull: boolean;
}

/** Plain data, like `Action`, so that both can be posted to another frame. */
export interface State extends Choice {
  page?: Page;
  /** What running this step gives; missing while it runs. */
  value?: string;
  /** Why there is no page, or why it is out of date. */
  problem?: string;
  busy: boolean;
}

export type Action =
  | { kind: "move"; move: Move }
  | { kind: "step"; step: number }
  | { kind: "view"; view: View }
  | { kind: "strategy"; strategy?: Strategy }
  | { kind: "skipDull"; skipDull: boolean }
  | { kind: "width"; width: number };

// A key that is held down must not go on stepping long after it is let go.
const MOST_MOVES_WAITING = 32;
// RequestCancelled, ContentModified and ServerCancelled.
const OVERTAKEN = [-32800, -32801, -32802];

export class Stepper {
  state: State;
  private width = 80;
  private moves: Move[] = [];
  private outdated = false;
  private catchingUp: Promise<void> | undefined;
  private pageRequest = new AbortController();
  private valueRequest = new AbortController();

  /** Nothing is asked until `refresh` or `act`. A state keeps its `page` object until a new one comes. */
  constructor(
    private source: Source,
    private readonly changed: (state: State) => void,
    choice: Partial<Choice> = {},
  ) {
    const { view = "passing", step = startOf(view), strategy, skipDull = false } = choice;
    this.state = { view, step, strategy, skipDull, busy: false };
  }

  /** Resolves when the step that was asked for is on show. */
  act(action: Action): Promise<void> {
    switch (action.kind) {
      case "move":
        if (action.move === "first") return this.jump({ step: 0 });
        if (action.move === "last") return this.jump({ step: END });
        if (this.moves.length < MOST_MOVES_WAITING) this.moves.push(action.move);
        return this.catchUp();
      case "step":
        return this.jump({ step: action.step });
      case "view":
        return this.jump({ view: action.view, step: startOf(action.view) });
      case "strategy":
        return this.jump({ strategy: action.strategy, step: 0 });
      case "skipDull":
        this.update({ skipDull: action.skipDull });
        return Promise.resolve();
      case "width":
        if (action.width === this.width && this.state.page) return Promise.resolve();
        this.width = action.width;
        return this.refresh();
    }
  }

  /** Call after each edit. At most one request is under way, so a burst of typing costs two. */
  refresh(): Promise<void> {
    this.outdated = true;
    this.valueRequest.abort();
    // A run of the old text may be long, and is of no use now.
    if (this.state.view === "evaluation") this.pageRequest.abort();
    return this.catchUp();
  }

  /** Shows another document in the same view: from its start, or at `step`. */
  follow(source: Source, step = startOf(this.state.view)): Promise<void> {
    this.source = source;
    return this.jump({ step, page: undefined, problem: undefined, value: undefined });
  }

  dispose(): void {
    this.outdated = false;
    this.moves = [];
    this.pageRequest.abort();
    this.valueRequest.abort();
  }

  private jump(change: Partial<State>): Promise<void> {
    this.dispose();
    this.update(change);
    return this.refresh();
  }

  private update(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    this.changed(this.state);
  }

  private catchUp(): Promise<void> {
    return (this.catchingUp ??= this.askUntilCurrent());
  }

  private async askUntilCurrent(): Promise<void> {
    // Lets a language client that hears of an edit after us send it first.
    await new Promise((resolve) => setTimeout(resolve));
    try {
      while (this.outdated || this.moves.length > 0) {
        // A move counts from the page on show, so that must be current first.
        const move = this.outdated ? undefined : this.moves.shift();
        this.outdated = false;
        const target = move ? this.targetOf(move) : { step: this.state.step };
        if (target) await this.ask(target);
      }
    } finally {
      this.catchingUp = undefined;
    }
  }

  private targetOf(move: Move): Partial<StepParams> | undefined {
    const { page, view, step } = this.state;
    if (!page || !canMove(this.state, move)) return undefined;
    if (view === "evaluation") {
      const position = move === "cursor" ? this.source.cursor() : undefined;
      if (move === "cursor") return position && { step: page.step, move, position };
      const back = move === "previous" || move === "previousGroup";
      return { step: page.step, move: back ? "previous" : move === "next" ? "next" : "over" };
    }
    // The result and the steps form a ring, so that one key walks through them all.
    if (step === END) return { step: move === "next" || move === "nextGroup" ? 0 : page.step };
    if (move === "previous") return { step: page.step - 1 };
    if (move === "previousGroup") return { step: page.previousGroup ?? 0 };
    if (move === "nextGroup") return { step: page.nextGroup ?? END };
    return { step: page.step === page.stepCount ? END : page.step + 1 };
  }

  private params(): StepParams {
    const { view, step, strategy, skipDull } = this.state;
    const common = { textDocument: { uri: this.source.uri }, view, step, width: this.width };
    if (view === "evaluation") return { ...common, strategy, skipDull };
    return { ...common, position: this.source.anchor?.() };
  }

  private async ask(target: Partial<StepParams>): Promise<void> {
    this.valueRequest.abort();
    const { signal } = (this.pageRequest = new AbortController());
    const params = { ...this.params(), ...target };
    this.update({ busy: true });
    try {
      const page = (await this.source.request("lanthorn/expand", params, signal)) as Page | null;
      if (signal.aborted) return;
      if (!page) throw new Error("The server does not have this document.");
      // An endless run has no end to stay at.
      const step = params.step === END && page.step === page.stepCount ? END : page.step;
      this.update({ page, step, problem: undefined, value: undefined, busy: false });
      if (page.view !== "evaluation" && !this.outdated && this.moves.length === 0) void this.askValue(params);
    } catch (error) {
      if (!signal.aborted) this.failed(error);
    }
  }

  private failed(error: unknown): void {
    const { code, message, data } = error as { code?: number; message?: string; data?: { reason?: string } };
    if (this.outdated && code !== undefined && OVERTAKEN.includes(code)) return;
    this.moves = [];
    const keep = data?.reason === "broken" && this.state.page?.view === this.state.view;
    const page = keep ? this.state.page : undefined;
    this.update({ page, problem: message ?? String(error), value: undefined, busy: false });
  }

  private async askValue(params: StepParams): Promise<void> {
    const { signal } = (this.valueRequest = new AbortController());
    const answer = await this.source.request("lanthorn/stepValue", params, signal).catch(() => null);
    if (!signal.aborted) this.update({ value: (answer as { label: string } | null)?.label ?? "" });
  }
}

/** A run is watched from its start; a transformation first shows where it ends. */
function startOf(view: View): number {
  return view === "evaluation" ? 0 : END;
}

/** Whether the finished transformation is on show, rather than one of the steps to it. */
export function showsResult({ page, step }: State): boolean {
  return step === END && page !== undefined && page.view !== "evaluation" && page.stepCount !== 0;
}

export function canMove(state: State, move: Move): boolean {
  const { page } = state;
  if (!page || state.problem !== undefined || page.stepCount === 0) return false;
  if (move === "first" || move === "previous" || move === "previousGroup") return page.step > 0;
  if (page.view === "evaluation") return page.step !== page.stepCount;
  return move === "last" ? !showsResult(state) : move !== "over" && move !== "cursor";
}
