// The Program tab: the source, the views beside it, and running.

import type { Choice } from "../../preview/stepper";
import { type Connection, DOCUMENT } from "./connection";
import type { Source } from "./editor/source";
import { EXAMPLES } from "./examples";
import { writeLink } from "./link";
import { messageOf, onClick, part } from "./page";
import { Views } from "./views";

// Laying out a number of a million digits would freeze the page.
const LONGEST_RESULT = 20_000;

export class Workspace {
  text = "";
  onEdit: () => void = () => undefined;
  private readonly views: Views;
  private source: Source | undefined;
  private running: AbortController | undefined;

  constructor(private readonly connection: Connection) {
    this.views = new Views(connection);
    onClick("run", () => (this.running ? this.running.abort() : this.run()));
  }

  async loadEditor(): Promise<void> {
    const { Source } = await import("./editor/source");
    this.source = this.views.source = new Source(this.text, this.connection, {
      edited: (text) => {
        this.text = text;
        this.onEdit();
        this.views.edited();
        if (!this.running) part("result").hidden = true;
      },
      moved: () => this.views.moved(),
      run: () => void this.run(),
    });
  }

  open(text: string, choices: Partial<Choice>[]): void {
    this.running?.abort();
    this.running = undefined;
    this.showRun("");
    this.text = text;
    if (this.source) this.source.replace(text);
    else part("plain-source").textContent = text;
    this.views.open(choices, text === EXAMPLE_TEXTS[EXAMPLES[0].name]);
  }

  focus(): void {
    this.source?.focus();
  }

  /** The address of the whole playground, showing what this one shows. */
  async address(): Promise<string> {
    const fragment = await writeLink({ text: this.text, choices: this.views.choices });
    return new URL(location.pathname + fragment, location.href).href;
  }

  private async run(): Promise<void> {
    this.running?.abort();
    const running = (this.running = new AbortController());
    this.showRun("Running…");
    const params = { command: "lanthorn.run", arguments: [DOCUMENT] };
    const { value, error } = (await this.connection
      .request("workspace/executeCommand", params, running.signal)
      .catch((failure: unknown) => ({
        error: running.signal.aborted ? "The run was stopped." : messageOf(failure),
      }))) as { value?: string; error?: string };
    if (this.running !== running) return;
    this.running = undefined;
    this.showRun(error ?? `⇒ ${abridged(value ?? "")}`, error !== undefined && !running.signal.aborted);
  }

  private showRun(text: string, isError = false): void {
    part("run").textContent = this.running ? "Stop" : "Run";
    const result = part("result");
    result.hidden = !text;
    result.textContent = text;
    result.classList.toggle("error", isError);
  }
}

function abridged(value: string): string {
  if (value.length <= LONGEST_RESULT) return value;
  return `(the first of ${value.length.toLocaleString("en")} characters) ${value.slice(0, LONGEST_RESULT)}…`;
}
