// Which step of which view is on show, and the requests that keep it in step with the source.

import type { Page, Position, StepParams, StepValue, Target, ViewInfo } from "./wire";

export interface Source {
  uri: string;
  /** Must reject with the server's error (`code`, `message`, `data`), and cancel when `signal` aborts. */
  request(method: string, params: StepParams, signal: AbortSignal): Promise<unknown>;
  views(): Promise<ViewInfo[]>;
  cursor(): Position | undefined;
  /** A place in the `letrec` to show. Without one, the whole program is shown. */
  anchor?(): Position | undefined;
}

/** What the user has chosen, which is all that must be kept to bring a stepper back. */
export interface Choice {
  /** The server's first view, if this is missing or unknown. */
  view?: string;
  /** The view's start, if this is missing. */
  step?: number;
  /** What a run runs; the source itself if there is none. */
  strategy?: string;
  skipDull: boolean;
  /** Whether the source's picture stands beside the strategy's. */
  compare?: boolean;
}

/** Plain data, like `Action`, so that both can be posted to another frame. */
export interface State extends Choice {
  views: ViewInfo[];
  page?: Page;
  /** The source's own run, when it is compared with the strategy's. */
  beside?: Page;
  /** Why `page` was asked for, which decides where to scroll. */
  cause?: Cause;
  /** What running this step gives; missing while it runs. */
  value?: string;
  cost?: string;
  /** Why there is no page, or why it is out of date. */
  problem?: string;
  /** The problem is only that nothing has been written yet. */
  isEmpty?: boolean;
  /** What is on show does not yet belong to the present text and choice. */
  busy: boolean;
}

export type Action =
  | { kind: "move"; move: string }
  | { kind: "step"; step: number }
  | { kind: "view"; view: string }
  | { kind: "strategy"; strategy?: string }
  | { kind: "compare"; compare: boolean }
  | { kind: "skipDull"; skipDull: boolean }
  | { kind: "width"; width: number };

// When several come together, the first of them counts.
const CAUSES = ["choice", "resize", "cursor", "edit"] as const;
export type Cause = (typeof CAUSES)[number];

// A key that is held down must not go on stepping long after it is let go.
const MOST_MOVES_WAITING = 32;
// These lead to the same place from anywhere, so they need not wait for the moves before them.
const JUMPS = ["first", "last"];
// RequestCancelled, ContentModified and ServerCancelled.
const OVERTAKEN = [-32800, -32801, -32802];
const NO_PAGE = { page: undefined, beside: undefined, value: undefined, cost: undefined };

export class Stepper {
  state: State;
  private width = 80;
  private cursorLine: number | undefined;
  /** What to ask for, as `page` and as `beside`. Where one is missing, it is the view's start. */
  private targets: (Target | undefined)[];
  private moves: string[] = [];
  /** The reasons to ask again that no request has yet taken up. */
  private causes = new Set<Cause>();
  /** Whether the page on show is of the chosen view and strategy. */
  private isOfChoice = false;
  private catchingUp: Promise<void> | undefined;
  private pageRequest = new AbortController();
  private valueRequest = new AbortController();

  /** Nothing is asked until `refresh` or `act`. A state keeps its `page` object until a new one comes. */
  constructor(
    private source: Source,
    private readonly changed: (state: State) => void,
    { view, step, strategy, skipDull = false, compare }: Partial<Choice> = {},
  ) {
    this.state = { view, step, strategy, skipDull, compare, views: [], busy: true };
    this.targets = step === undefined ? [] : [{ step }];
  }

  /** Resolves when the step that was asked for is on show. */
  act(action: Action): Promise<void> {
    switch (action.kind) {
      case "move":
        return this.move(action.move);
      case "step":
        return this.jump([{ step: action.step }]);
      case "view":
        return this.choose({ view: action.view, compare: false });
      case "strategy":
        return this.choose({ strategy: action.strategy, compare: this.state.compare && !!action.strategy });
      case "compare": {
        const strategy = this.state.strategy ?? viewOf(this.state)?.strategies[0];
        return this.choose({ strategy, compare: action.compare });
      }
      case "skipDull":
        this.update({ skipDull: action.skipDull });
        return Promise.resolve();
      case "width":
        if (action.width === this.width && this.state.page) return Promise.resolve();
        this.width = action.width;
        // A picture does not depend on the width.
        return this.isOfChoice && this.state.page?.graph ? Promise.resolve() : this.askAgain("resize");
    }
  }

  /** Call after each edit. At most one request is under way, so a burst of typing costs two. */
  refresh(): Promise<void> {
    // A run of the old text may be long, and is of no use now.
    if (isRun(this.state)) this.pageRequest.abort();
    return this.askAgain("edit");
  }

  /** Call when the source's cursor has moved, to keep its counterpart in sight. */
  cursorMoved(): void {
    const { page, problem } = this.state;
    const isStill = this.source.cursor()?.line === this.cursorLine;
    if (!isStill && !isRun(this.state) && (page ?? this.catchingUp) && problem === undefined)
      void this.askAgain("cursor");
  }

  /** Shows another program in the same view: from its start, or at `step`. */
  follow(source: Source, step?: number): Promise<void> {
    this.source = source;
    return this.choose({ ...NO_PAGE, problem: undefined }, step);
  }

  dispose(): void {
    this.causes.clear();
    this.moves = [];
    this.pageRequest.abort();
    this.valueRequest.abort();
  }

  private move(move: string): Promise<void> {
    if (JUMPS.includes(move) && this.isOfChoice && this.state.problem === undefined)
      return this.jump(this.targetsOf(move));
    if (!this.state.busy && !canMove(this.state, move)) return Promise.resolve();
    if (this.moves.length < MOST_MOVES_WAITING) this.moves.push(move);
    this.outdate();
    return this.catchUp();
  }

  private targetsOf(move: string): (Target | undefined)[] {
    return [this.state.page, this.state.beside].map((page) => page?.moves[move] ?? page?.stay);
  }

  private choose(change: Partial<State>, step?: number): Promise<void> {
    this.isOfChoice = false;
    return this.jump(step === undefined ? [] : [{ step }], { ...change, step });
  }

  private jump(targets: (Target | undefined)[], change: Partial<State> = {}): Promise<void> {
    this.dispose();
    this.targets = targets;
    this.update({ ...change, busy: true });
    return this.askAgain("choice");
  }

  private askAgain(cause: Cause): Promise<void> {
    this.causes.add(cause);
    if (cause === "edit" || cause === "choice") this.outdate();
    return this.catchUp();
  }

  private outdate(): void {
    this.valueRequest.abort();
    if (!this.state.busy) this.update({ busy: true });
  }

  private isBehind(): boolean {
    return this.moves.length > 0 || this.causes.has("edit") || this.causes.has("choice");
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
      while (this.causes.size > 0 || this.moves.length > 0) {
        // A move counts from the page on show, so that must be current first.
        if (this.causes.size === 0) this.takeMove();
        if (this.causes.size > 0) await this.ask();
        else if (this.moves.length === 0) this.arrive({});
      }
    } finally {
      this.catchingUp = undefined;
    }
  }

  private takeMove(): void {
    const move = this.moves.shift();
    if (move === undefined || !canMove(this.state, move)) return;
    this.targets = this.targetsOf(move);
    this.causes.add("choice");
  }

  private async ask(): Promise<void> {
    const { signal } = (this.pageRequest = new AbortController());
    const cause = CAUSES.find((it) => this.causes.has(it));
    this.causes.clear();
    try {
      // Whatever aborts a request has asked for another, which must not wait for this one's answer.
      const [page, beside] = await Promise.race([this.pages(signal), whenAborted(signal)]);
      signal.throwIfAborted();
      if (!page) throw new Error("The server has no program here.");
      this.targets = [page.stay, beside?.stay];
      this.isOfChoice = true;
      // Keys that were pressed during the wait would take away the notice that time ran out.
      if (page.timedOut || beside?.timedOut) this.moves = [];
      const noValue = this.state.busy && { value: undefined, cost: undefined };
      this.arrive({ page, beside, cause, step: page.stay.step, problem: undefined, ...noValue });
    } catch (error) {
      if (!signal.aborted) this.failed(error);
      else if (cause && this.causes.size > 0) this.causes.add(cause);
    }
  }

  private async pages(signal: AbortSignal): Promise<(Page | undefined)[]> {
    const views = await this.source.views();
    signal.throwIfAborted();
    const view = this.settleChoice(views);
    const params = this.params(view);
    this.cursorLine = params.cursor?.line;
    const asked = this.state.compare ? [params, { ...params, strategy: undefined }] : [params];
    const ask = async (each: StepParams, number: number) => {
      const all = { ...each, ...(this.targets[number] ?? view.start) };
      return ((await this.source.request("lanthorn/expand", all, signal)) as Page | null) ?? undefined;
    };
    return Promise.all(asked.map(ask));
  }

  /** A choice may come from a link, and name what this server does not have. */
  private settleChoice(views: ViewInfo[]): ViewInfo {
    const view = views.find(({ name }) => name === this.state.view) ?? views[0];
    if (!view) throw new Error("This server lists no views: it is older than the editor's preview.");
    const strategy = views.flatMap((it) => it.strategies).find((name) => name === this.state.strategy);
    const compare = this.state.compare && view.strategies.some((name) => name === strategy);
    const settled = { views, view: view.name, strategy, compare };
    if (Object.entries(settled).some(([name, value]) => this.state[name as keyof State] !== value))
      this.update(settled);
    return view;
  }

  private params(view: ViewInfo): StepParams {
    return {
      textDocument: { uri: this.source.uri },
      view: view.name,
      step: view.start.step,
      width: this.width,
      cursor: this.source.cursor(),
      position: view.takesPosition ? this.source.anchor?.() : undefined,
      strategy: view.strategies.length > 0 ? this.state.strategy : undefined,
      skipDull: view.kind === "run" ? this.state.skipDull : undefined,
    };
  }

  private arrive(change: Partial<State>): void {
    const wasBusy = this.state.busy;
    this.update({ ...change, busy: this.isBehind() });
    const { page, busy, value, problem } = this.state;
    const view = viewOf(this.state);
    const needsValue = (wasBusy || this.valueRequest.signal.aborted) && !busy && value === undefined;
    if (needsValue && page && problem === undefined && view && view.kind !== "run")
      void this.askValue({ ...this.params(view), ...page.stay });
  }

  private failed(error: unknown): void {
    const { code, message, data } = error as { code?: number; message?: string; data?: { reason?: string } };
    if (this.causes.has("edit") && code !== undefined && OVERTAKEN.includes(code)) return;
    this.moves = [];
    this.valueRequest.abort();
    // A text with nothing to rewrite, such as the `letre` on the way to `letrec`, is not worth keeping.
    this.isOfChoice &&= data?.reason === "broken" && this.state.page?.stepCount !== 0;
    const { page, beside } = this.isOfChoice ? this.state : NO_PAGE;
    const problem = message ?? String(error);
    this.arrive({ ...NO_PAGE, page, beside, problem, isEmpty: data?.reason === "empty" });
  }

  private async askValue(params: StepParams): Promise<void> {
    const { signal } = (this.valueRequest = new AbortController());
    const answer = await this.source.request("lanthorn/stepValue", params, signal).catch(() => null);
    const { label = "", cost } = (answer ?? {}) as Partial<StepValue>;
    if (!signal.aborted) this.update({ value: label, cost });
  }
}

function whenAborted(signal: AbortSignal): Promise<never> {
  return new Promise((_, reject) => signal.addEventListener("abort", () => reject(new Error("Cancelled."))));
}

export function viewOf({ views, view }: State): ViewInfo | undefined {
  return views.find(({ name }) => name === view);
}

export function isRun(state: State): boolean {
  return viewOf(state)?.kind === "run";
}

export function showsResult({ page }: State): boolean {
  return page?.isResult ?? false;
}

export function canMove({ page, beside, problem }: State, move: string): boolean {
  return problem === undefined && Boolean(page?.moves[move] ?? beside?.moves[move]);
}
