// The one or two steppers beside the source, and the marks that tie them to it.

import { Panel } from "../../preview/panel";
import { type Choice, showsResult, type State, Stepper } from "../../preview/stepper";
import { END, type Page, type Range, unpack } from "../../preview/wire";
import { type Connection, DOCUMENT } from "./connection";
import type { Source } from "./editor/source";
import { part } from "./page";

const ROOTS = ["first-view", "second-view"];

interface Pane {
  panel: Panel;
  stepper: Stepper;
}

export interface ViewsListener {
  /** `choices` has changed. */
  chosen(): void;
  /** The user has asked for the place in the source that some code came from. */
  wentToSource(): void;
}

export class Views {
  /** Missing until the editor has loaded. */
  source: Source | undefined;
  private panes: Pane[] = [];
  private isFirstExample = false;
  private marked: Page | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly listener: ViewsListener,
  ) {}

  get choices(): Partial<Choice>[] {
    return this.panes.map(({ stepper: { state } }) => choiceOf(state));
  }

  /** Starts afresh, for another program. */
  open(choices: Partial<Choice>[], isFirstExample: boolean): void {
    while (this.panes.length > 0) this.closeLast();
    this.isFirstExample = isFirstExample;
    for (const choice of choices) this.add(choice);
    this.listener.chosen();
  }

  /** Opens or closes the second stepper. */
  compare(isWanted: boolean): void {
    const [first, second] = this.choices;
    if (isWanted === (second !== undefined)) return;
    const view = first?.view;
    if (isWanted) this.add({ view: view === "minimal" ? "passing" : "minimal" });
    else this.closeLast();
    this.listener.chosen();
  }

  edited(): void {
    this.isFirstExample = false;
    for (const { stepper } of this.panes) void stepper.refresh();
  }

  /** Marks in each view what stands for the expression at the cursor, and keeps that in sight. */
  moved(): void {
    const cursor = this.source?.cursor();
    const links = this.panes.map(({ panel }) => panel.link(cursor));
    for (const { stepper } of this.panes) stepper.cursorMoved();
    this.source?.mark("linked-source", links.filter((link) => link !== undefined).slice(0, 1));
  }

  private add(choice: Partial<Choice>): void {
    // A panel leaves its listeners on its root, so each gets a new one.
    const root = document.createElement("div");
    part(ROOTS[this.panes.length] ?? "").replaceChildren(root);
    let width = 0;
    let isStepping = choice.step !== undefined;
    const panel = new Panel(root, {
      act: (action) => {
        if (action.kind === "width") width = action.width;
        else isStepping = true;
        void stepper.act(action);
        if (!stepper.state.page) show(stepper.state); // The stand-in depends on both.
      },
      picked: (range, go) => this.picked(this.isCurrent(stepper.state.page) ? range : undefined, go),
    });
    let shown: Page | undefined;
    let chosen: string | undefined;
    const show = (state: State) => {
      const before = chosen;
      chosen = JSON.stringify(choiceOf(state));
      if (before !== undefined && before !== chosen) this.listener.chosen();
      panel.show({ ...state, ...this.standIn(state, width, isStepping) });
      if (state.page === shown) return;
      // Only a step that the user took may scroll the source: typing must not.
      if (isStepping || shown === this.marked || !this.marked) this.markReplaced(state, isStepping);
      if (state.page) isStepping = false;
      shown = state.page;
    };
    const request = this.connection.request.bind(this.connection);
    const stepper: Stepper = new Stepper(
      { uri: DOCUMENT, request, views: () => Promise.resolve(VIEWS), cursor: () => this.source?.cursor() },
      show,
      choice,
    );
    this.panes.push({ panel, stepper });
    show(stepper.state);
  }

  private picked(range: Range | undefined, go: boolean): void {
    if (range && go) {
      this.source?.moveTo(range.start);
      this.listener.wentToSource();
    }
    this.source?.mark("linked-source", range ? [range] : [], true);
  }

  private closeLast(): void {
    const pane = this.panes.pop();
    pane?.stepper.dispose();
    pane?.panel.dispose();
    this.marked = undefined;
    this.source?.mark("replaced-source", []);
  }

  /** What to show until the server first answers: the first example's result was worked out at build time. */
  private standIn(state: State, width: number, busy: boolean): Partial<State> | undefined {
    const { page, problem, view = "passing", step = END } = state;
    if (page || problem || !this.isFirstExample || view !== "passing" || step !== END || !width)
      return undefined;
    const built = FIRST_PAGES.findLast((each) => each.width <= width) ?? FIRST_PAGES[0];
    return { page: built?.page, value: built?.value, busy };
  }

  private markReplaced(state: State, reveal: boolean): void {
    const { page } = state;
    this.marked = page;
    part("source").dataset.view = state.view;
    const ranges = page && this.isCurrent(page) && !showsResult(state) ? unpack(page.replaced) : [];
    this.source?.mark("replaced-source", ranges, reveal);
  }

  private isCurrent(page: Page | undefined): boolean {
    return page !== undefined && page.version === this.source?.version;
  }
}

function choiceOf({ view, step, strategy, compare }: State): Partial<Choice> {
  return { view, step, strategy, compare: compare === true };
}
