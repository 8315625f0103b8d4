// One live view of a source document: what it shows, and how it keeps up with typing.

import type { Position, TextDocument, TextDocumentContentChangeEvent, Uri } from "vscode";
import { ResponseError } from "vscode-languageclient/node";
import { messageOf, type Server } from "../server";
import { type Expansion, type Page, toRange, type View, VIEWS } from "./expansion";

// The caption is wrapped here because a peek does not wrap lines.
const CAPTION_LINE = /\S.{0,71}(?=\s|$)|\S+/gu;

export class Preview {
  view: View = "passing";
  expansion: Expansion | undefined;
  /** Why there is no expansion, or why the one shown is out of date. */
  problem: string | undefined;
  /** Counted from 1; 0 is the result. */
  step = 0;
  /** The lines above the code: the caption, then a blank one. */
  header: string[] = [];

  /** An offset in the `letrec` that is followed; without one, the whole program is shown. */
  private anchor: number | undefined;
  private outdated = true;
  private refreshing: Promise<void> | undefined;

  constructor(
    readonly uri: Uri,
    readonly source: TextDocument,
    private readonly server: Server,
    private readonly changed: (preview: Preview) => void,
  ) {}

  get page(): Page | undefined {
    return this.expansion?.steps[this.step - 1] ?? this.expansion;
  }

  get text(): string {
    return [...this.header, this.page?.text ?? ""].join("\n");
  }

  /** Whether the source ranges of the expansion still hold. */
  get matchesSource(): boolean {
    return this.expansion?.version === this.source.version;
  }

  async follow(position: Position): Promise<void> {
    this.anchor = this.source.offsetAt(position);
    this.expansion = undefined;
    await this.setView("passing");
    // The keyword outlives whatever else is typed or deleted in the group.
    const start = this.covered()?.start;
    if (start) this.anchor = this.source.offsetAt(start) + 1;
  }

  /** The part of the source that is shown, if that is known. */
  covered() {
    return this.expansion && this.matchesSource ? toRange(this.expansion.source) : undefined;
  }

  setView(view: View): Promise<void> {
    this.view = view;
    this.step = 0;
    this.outdated = true;
    return this.refresh();
  }

  /** The steps and the result form a ring, so that one button walks through them all. */
  move(by: 1 | -1): void {
    const pages = (this.expansion?.steps.length ?? 0) + 1;
    this.step = (this.step + by + pages) % pages;
    this.publish();
  }

  noteEdits(edits: readonly TextDocumentContentChangeEvent[]): void {
    this.outdated = true;
    for (const { rangeOffset, rangeLength, text } of edits) {
      if (this.anchor === undefined || this.anchor < rangeOffset) continue;
      if (this.anchor >= rangeOffset + rangeLength) this.anchor += text.length - rangeLength;
      else this.anchor = Math.min(this.anchor, rangeOffset + text.length);
    }
  }

  /** At most one request is under way, so a burst of typing costs two. */
  refresh(): Promise<void> {
    return (this.refreshing ??= this.catchUp().finally(() => (this.refreshing = undefined)));
  }

  private async catchUp(): Promise<void> {
    // Lets the language client, which hears of an edit after us, send it first.
    await new Promise(setImmediate);
    while (this.outdated) {
      this.outdated = false;
      try {
        this.expansion = await this.server.request<Expansion>("lanthorn/expand", {
          textDocument: { uri: this.source.uri.toString() },
          position: this.anchor === undefined ? undefined : this.source.positionAt(this.anchor),
          view: this.view,
        });
        this.problem = undefined;
        this.step = Math.min(this.step, this.expansion.steps.length);
      } catch (error) {
        this.problem = messageOf(error);
        if (!isBroken(error)) this.expansion = undefined;
      }
      this.publish();
    }
  }

  private publish(): void {
    const captions = this.captions().map((caption) => caption.replace(/\s+/g, " ").match(CAPTION_LINE) ?? []);
    const shown = captions[this.step] ?? captions[0] ?? [];
    // All steps get the same room, so that the code stays still while one steps through.
    const height = Math.max(...(this.step ? captions : [shown]).map((lines) => lines.length));
    this.header = Array.from({ length: height + 1 }, (_, line) => shown[line] ?? "");
    this.changed(this);
  }

  private captions(): string[] {
    if (!this.expansion) return [this.problem ?? ""];
    const { view, steps } = this.expansion;
    return [
      `${VIEWS[view]}.`,
      ...steps.map(
        ({ rule, explanation }, index) => `Step ${index + 1} of ${steps.length}, ${rule}: ${explanation}`,
      ),
    ];
  }
}

function isBroken(error: unknown): boolean {
  return (
    error instanceof ResponseError && (error.data as { reason?: string } | undefined)?.reason === "broken"
  );
}
