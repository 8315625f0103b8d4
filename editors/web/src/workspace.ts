// The Program tab: the source, the views beside it, and running.

import type { Choice } from "../../preview/stepper";
import type { Connection } from "./connection";
import type { Source } from "./editor/source";
import { EXAMPLES } from "./examples";
import { Layout } from "./layout";
import type { Link } from "./link";
import { dismissNotice } from "./notices";
import { onClick, onShortcut, part } from "./page";
import { Run } from "./run";
import { Views } from "./views";

export class Workspace {
  text = "";
  onEdit: () => void = () => undefined;
  /** A stepper has opened or closed, or is at another view or step. */
  onChoose: () => void = () => undefined;
  private readonly layout = new Layout((isWanted) => this.views.compare(isWanted));
  private readonly views: Views;
  private readonly run: Run;
  private source: Source | undefined;
  private wantsFocus = false;

  constructor(private readonly connection: Connection) {
    this.views = new Views(connection, {
      chosen: () => {
        this.layout.setComparing(this.choices.length > 1);
        this.onChoose();
      },
      wentToSource: () => this.focus(),
    });
    this.run = new Run(connection);
    onClick("run", () => (this.run.isUnderWay ? this.run.stop("The run was stopped.") : this.startRun()));
    onShortcut("Enter", () => part("program").hidden || this.startRun());
    part("panes").addEventListener("pointerdown", dismissNotice, { capture: true });
  }

  get choices(): Partial<Choice>[] {
    return this.views.choices;
  }

  get link(): Link {
    return { text: this.text, choices: this.choices };
  }

  async loadEditor(): Promise<void> {
    const { Source } = await import("./editor/source");
    this.source = this.views.source = new Source(this.text, this.connection, {
      edited: (text) => {
        this.text = text;
        dismissNotice();
        this.onEdit();
        this.views.edited();
        this.run.stop(this.run.isUnderWay ? "The run was stopped, as the program has changed." : "");
      },
      moved: () => this.views.moved(),
      run: () => this.startRun(),
    });
    if (this.wantsFocus) this.focus();
  }

  open(text: string, choices: Partial<Choice>[]): void {
    this.run.stop();
    this.text = text;
    if (this.source) this.source.replace(text);
    else part("plain-source").textContent = text;
    this.views.open(choices, text === EXAMPLE_TEXTS[EXAMPLES[0].name]);
  }

  focus(): void {
    this.layout.showSource(true);
    this.wantsFocus = !this.source;
    this.source?.focus();
  }

  /** On a screen with room for one pane, turns from the source to the steppers. */
  revealViews(): void {
    this.layout.revealViews();
  }

  private startRun(): void {
    dismissNotice();
    this.layout.showSource(true);
    void this.run.start();
  }
}
