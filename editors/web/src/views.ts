// The one or two steppers beside the source, and the marks that tie them to it.

import { Panel } from "../../preview/panel";
import { type Choice, showsResult, type State, Stepper } from "../../preview/stepper";
import { END, type Page, unpack } from "../../preview/wire";
import { type Connection, DOCUMENT } from "./connection";
import type { Source } from "./editor/source";
import { onClick, part } from "./page";

const ROOTS = ["first-view", "second-view"];

interface Pane {
  panel: Panel;
  stepper: Stepper;
}

export class Views {
  /** Missing until the editor has loaded. */
  source: Source | undefined;
  private panes: Pane[] = [];
  private isFirstExample = false;
  private marked: Page | undefined;

  constructor(private readonly connection: Connection) {
    onClick("compare", () => {
      if (this.panes.length > 1) this.closeLast();
      else this.add({ view: this.panes[0]?.stepper.state.view === "minimal" ? "passing" : "minimal" });
    });
  }

  get choices(): Choice[] {
    return this.panes.map(({ stepper }) => stepper.state);
  }

  /** Starts afresh, for another program. */
  open(choices: Partial<Choice>[], isFirstExample: boolean): void {
    while (this.panes.length > 0) this.closeLast();
    this.isFirstExample = isFirstExample;
    for (const choice of choices) this.add(choice);
  }

  edited(): void {
    this.isFirstExample = false;
    for (const { stepper } of this.panes) void stepper.refresh();
  }

  /** Marks in each view what stands for the expression at the cursor. */
  moved(scroll = true): void {
    const cursor = this.source?.cursor();
    const links = this.panes.map(({ panel, stepper }) =>
      panel.link(this.isCurrent(stepper.state.page) ? cursor : undefined, scroll),
    );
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
      },
      picked: (range) => this.source?.mark("linked-source", range ? [range] : [], true),
    });
    let shown: Page | undefined;
    const show = (state: State) => {
      panel.show({ ...state, ...this.standIn(state, width) });
      if (state.page === shown) return;
      // Only a step that the user took may scroll the source: typing must not.
      if (isStepping || shown === this.marked || !this.marked) this.markReplaced(state, isStepping);
      if (state.page) isStepping = false;
      shown = state.page;
    };
    const request = this.connection.request.bind(this.connection);
    const stepper = new Stepper(
      { uri: DOCUMENT, request, views: () => Promise.resolve(VIEWS), cursor: () => this.source?.cursor() },
      show,
      choice,
    );
    this.panes.push({ panel, stepper });
    this.arrange();
    show(stepper.state);
  }

  private closeLast(): void {
    const pane = this.panes.pop();
    pane?.stepper.dispose();
    pane?.panel.dispose();
    this.marked = undefined;
    this.source?.mark("replaced-source", []);
    this.arrange();
  }

  private arrange(): void {
    const isComparing = this.panes.length > 1;
    part("second-view").hidden = !isComparing;
    part("panes").classList.toggle("comparing", isComparing);
    part("compare").setAttribute("aria-pressed", String(isComparing));
  }

  /** What to show until the server first answers: the first example's result was worked out at build time. */
  private standIn({ page, problem, view, step }: State, width: number): Partial<State> | undefined {
    if (page || problem || !this.isFirstExample || view !== "passing" || step !== END || !width)
      return undefined;
    const built = FIRST_PAGES.findLast((each) => each.width <= width) ?? FIRST_PAGES[0];
    return { page: built?.page, value: built?.value, busy: false };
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
