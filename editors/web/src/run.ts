// The Run button, and its result under the source.

import { type Connection, DOCUMENT } from "./connection";
import { messageOf, part, prose } from "./page";

// Laying out a number of a million digits would freeze the page.
const LONGEST_RESULT = 20_000;

export class Run {
  private running: AbortController | undefined;

  constructor(private readonly connection: Connection) {}

  get isUnderWay(): boolean {
    return this.running !== undefined;
  }

  async start(): Promise<void> {
    this.running?.abort();
    const { signal } = (this.running = new AbortController());
    this.show("Running…");
    const params = { command: "lanthorn.run", arguments: [DOCUMENT, { showMessage: false }] };
    const { value, error } = (await this.connection
      .request("workspace/executeCommand", params, signal)
      .catch((failure: unknown) => ({ error: messageOf(failure) }))) as { value?: string; error?: string };
    if (signal.aborted) return;
    this.running = undefined;
    this.show(error ?? `⇒ ${abridged(value ?? "")}`, error !== undefined);
  }

  /** Stops any run, and shows these words in place of a result. */
  stop(words = ""): void {
    this.running?.abort();
    this.running = undefined;
    this.show(words);
  }

  private show(text: string, isError = false): void {
    part("run").textContent = this.running ? "Stop" : "Run";
    const result = part("result");
    result.hidden = !text;
    result.replaceChildren(...prose(text));
    result.classList.toggle("error", isError);
  }
}

function abridged(value: string): string {
  if (value.length <= LONGEST_RESULT) return value;
  return `(the first of ${value.length.toLocaleString("en")} characters) ${value.slice(0, LONGEST_RESULT)}…`;
}
