// What a preview is of: a document, the cursor in it, and perhaps one `letrec` or one fence of it.

import * as vscode from "vscode";
import type { Source } from "../../../preview/stepper";
import type { Page } from "../../../preview/wire";
import { fencesOf } from "../notes";
import { plain, toRange } from "../ranges";
import type { Server } from "../server";
import { editorsOf } from "./marks";

export class Subject implements Source {
  readonly uri: string;
  /** An offset. In Markdown it chooses the program, so it stays behind when the cursor goes into prose. */
  private place: number;

  /** `group` is an offset in the `letrec` to show; without one, the whole program is shown. */
  constructor(
    public document: vscode.TextDocument,
    private readonly server: Server,
    private group?: number,
  ) {
    this.uri = document.uri.toString();
    const cursor = editorsOf(document)[0]?.selection.active ?? new vscode.Position(0, 0);
    this.place = document.offsetAt(cursor);
    const fences = fencesOf(document);
    const nearest = fences.find(({ last }) => cursor.line <= last + 1) ?? fences.at(-1);
    if (group !== undefined && this.fenceAt(group) !== this.fenceAt(this.place)) this.place = group;
    else if (nearest && this.fenceAt(this.place) < 0)
      this.place = document.offsetAt(new vscode.Position(nearest.first, 0));
  }

  get isOneGroup(): boolean {
    return this.group !== undefined;
  }

  views = () => this.server.views();
  cursor = () => plain(this.document.positionAt(this.place));
  anchor = () => (this.group === undefined ? undefined : plain(this.document.positionAt(this.group)));

  async request(method: string, params: object, signal?: AbortSignal): Promise<unknown> {
    // VS Code closes a document that no editor shows, and the server then forgets it.
    if (this.document.isClosed) {
      const reopened = await reopen(this.document.uri);
      if (!reopened) throw new Error("Open a Lanthorn file to see it here.");
      this.document = reopened;
    }
    return this.server.request(method, params, signal);
  }

  edited(edits: readonly vscode.TextDocumentContentChangeEvent[]): void {
    for (const edit of edits) {
      this.place = shifted(this.place, edit);
      if (this.group !== undefined) this.group = shifted(this.group, edit);
    }
  }

  /** Says where the cursor has come to: this `program`, `another` of the same notes, or their `prose`. */
  moveCursor(cursor: vscode.Position): "program" | "another" | "prose" {
    const [before, offset] = [this.fenceAt(this.place), this.document.offsetAt(cursor)];
    const fence = this.fenceAt(offset);
    if (fence < 0 && this.document.languageId === "markdown") return "prose";
    this.place = offset;
    if (fence === before) return "program";
    if (this.isOneGroup) this.group = offset;
    return "another";
  }

  /** Holds on to the keyword of the group on show, which outlives whatever else is typed or deleted in it. */
  pinTo(page: Page): void {
    if (this.isOneGroup && this.isGroup(page))
      this.group = this.document.offsetAt(toRange(page.source).start) + 1;
  }

  /** If the cursor has left the group on show for another, makes that the subject, and says so. */
  async followCursor(page: Page): Promise<boolean> {
    const [position, { place }] = [this.cursor(), this];
    const isInside = this.isGroup(page) && toRange(page.source).contains(this.document.positionAt(place));
    if (!this.isOneGroup || isInside) return false;
    const params = { textDocument: { uri: this.uri }, position, step: 0 };
    const there = (await this.request("lanthorn/expand", params).catch(() => null)) as Page | null;
    if (there?.version !== this.document.version || place !== this.place || !this.isGroup(there))
      return false;
    // Around the group on show there may be another, whose body the cursor has merely wandered into.
    const isAround = toRange(there.source).contains(this.document.positionAt(this.group ?? 0));
    if (isAround && (!there.function || toRange(there.source).isEqual(toRange(page.source)))) return false;
    this.pinTo(there);
    return true;
  }

  /** With no `letrec` at its position, a page covers the whole program. */
  private isGroup({ source }: Page): boolean {
    const { start } = toRange(source);
    return this.document.getText(new vscode.Range(start, start.translate(0, "letrec".length))) === "letrec";
  }

  private fenceAt(offset: number): number {
    const { line } = this.document.positionAt(offset);
    return fencesOf(this.document).findIndex(({ first, last }) => first <= line && line <= last);
  }
}

function shifted(offset: number, { rangeOffset, rangeLength, text }: vscode.TextDocumentContentChangeEvent) {
  if (offset < rangeOffset) return offset;
  if (offset >= rangeOffset + rangeLength) return offset + text.length - rangeLength;
  return Math.min(offset, rangeOffset + text.length);
}

/** Nothing if the file is gone. Opening an untitled document that was closed would make an empty one. */
export async function reopen(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  const hasTab = tabs.some(
    ({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString(),
  );
  if (uri.scheme === "untitled" && !hasTab) return undefined;
  return vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
}
