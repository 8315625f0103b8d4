// One open preview: a frame that shows the stepper, and the marks that it puts in its source.

import * as path from "node:path";
import * as vscode from "vscode";
import { type Choice, showsResult, type Source, type State, Stepper } from "../../../preview/stepper";
import { linkAt, type Page, unpack } from "../../../preview/wire";
import { plain, toRange } from "../ranges";
import type { Server } from "../server";
import type { FromFrame, ToFrame } from "../webview/messages";
import { editorsOf, Mark } from "./marks";

export interface Surroundings {
  server: Server;
  extension: vscode.Uri;
  changed(): void;
}

export class Preview {
  readonly stepper: Stepper;
  private readonly replaced = new Mark("lanthorn.replacedBackground", "solid");
  private readonly reduced = new Mark("lanthorn.reducedBackground", "solid");
  private readonly linked = new Mark("lanthorn.linkedBackground", "dotted");
  private posted: Page | undefined;
  private cursor: vscode.Position | undefined;
  private missedEdits = false;

  /** `anchor` is an offset in the `letrec` to show; without one, the whole program is shown. */
  constructor(
    readonly panel: vscode.WebviewPanel,
    public source: vscode.TextDocument,
    private readonly around: Surroundings,
    choice: Partial<Choice>,
    private anchor?: number,
  ) {
    this.stepper = new Stepper(this.connection(), (state) => this.show(state), choice);
    this.cursor = editorsOf(source)[0]?.selection.active;
    const files = vscode.Uri.joinPath(around.extension, "out", "webview");
    panel.iconPath = vscode.Uri.joinPath(around.extension, "media", "file.svg");
    panel.webview.options = { enableScripts: true, localResourceRoots: [files] };
    panel.webview.html = frameOf(panel.webview, files);
    panel.webview.onDidReceiveMessage((message: FromFrame) => this.heard(message));
    panel.onDidChangeViewState(() => {
      if (this.missedEdits) this.refresh();
      this.markStep();
      around.changed();
    });
    panel.onDidDispose(() => {
      for (const owned of [this.stepper, this.replaced, this.reduced, this.linked]) owned.dispose();
    });
    this.setTitle();
  }

  follow(source: vscode.TextDocument): void {
    // Save As and a rename give the same program a new name, and must not lose the place in it.
    const step = source.getText() === this.source.getText() ? this.stepper.state.step : undefined;
    this.source = source;
    this.cursor = editorsOf(source)[0]?.selection.active;
    this.setTitle();
    void this.stepper.follow(this.connection(), step);
  }

  refresh(): void {
    this.missedEdits = !this.panel.visible;
    if (this.panel.visible) void this.stepper.refresh();
  }

  edited(edits: readonly vscode.TextDocumentContentChangeEvent[]): void {
    for (const { rangeOffset, rangeLength, text } of edits) {
      if (this.anchor === undefined || this.anchor < rangeOffset) continue;
      if (this.anchor >= rangeOffset + rangeLength) this.anchor += text.length - rangeLength;
      else this.anchor = Math.min(this.anchor, rangeOffset + text.length);
    }
    this.refresh();
  }

  cursorMoved(cursor: vscode.Position): void {
    this.cursor = cursor;
    this.link(true);
  }

  markStep(scroll = false): void {
    const page = this.currentPage();
    const ranges = page && !showsResult(this.stepper.state) ? unpack(page.replaced).map(toRange) : [];
    const evaluating = page?.view === "evaluation";
    this.replaced.set(this.source, evaluating ? [] : ranges, scroll);
    this.reduced.set(this.source, evaluating ? ranges : [], scroll);
    if (!page) this.linked.set(this.source, []);
  }

  /** The page on show, if its places in the source still hold. */
  private currentPage(): Page | undefined {
    const { page } = this.stepper.state;
    return this.panel.visible && page?.version === this.source.version ? page : undefined;
  }

  private connection(): Source {
    return {
      uri: this.source.uri.toString(),
      request: async (method, params, signal) => {
        await this.reopenSource();
        return this.around.server.request(method, params, signal);
      },
      cursor: () => this.cursor && plain(this.cursor),
      anchor: () => (this.anchor === undefined ? undefined : plain(this.source.positionAt(this.anchor))),
    };
  }

  /** VS Code closes a document that no editor shows, and the server then forgets it. */
  private async reopenSource(): Promise<void> {
    const { source } = this;
    if (!source.isClosed) return;
    const reopened = await reopen(source.uri);
    if (!reopened) throw new Error("Open a Lanthorn file to see it here.");
    if (this.source === source) this.source = reopened;
  }

  private setTitle(): void {
    const name = path.posix.basename(this.source.uri.path);
    this.panel.title = this.anchor === undefined ? `Preview ${name}` : `Desugaring in ${name}`;
  }

  private heard(message: FromFrame): void {
    if (message.kind === "loaded") {
      this.posted = undefined;
      this.show(this.stepper.state);
    } else if (message.kind === "picked") {
      const ranges = message.source && this.currentPage() ? [toRange(message.source)] : [];
      this.linked.set(this.source, ranges, true);
    } else if (message.kind === "escape") {
      const viewColumn = editorsOf(this.source)[0]?.viewColumn;
      if (viewColumn) void vscode.window.showTextDocument(this.source, viewColumn);
      if (this.anchor !== undefined) this.panel.dispose();
    } else void this.stepper.act(message);
  }

  private show(state: State): void {
    const { page, view, step, strategy, skipDull } = state;
    const before = this.posted;
    const samePage = page === before;
    const saved = { uri: this.source.uri.toString(), choice: { view, step, strategy, skipDull } };
    this.post({ kind: "state", state: samePage ? { ...state, page: undefined } : state, samePage, saved });
    this.posted = page;
    if (samePage && state.problem === undefined) return;

    const stepped = page?.version === before?.version && page?.step !== before?.step;
    this.markStep(stepped);
    // A step's own marks come first; the cursor's are back when it moves.
    if (stepped || !before) this.linked.set(this.source, []);
    else if (page?.version !== before.version) this.link(false);
    // The keyword outlives whatever else is typed or deleted in the group.
    if (this.anchor !== undefined && page && !before && this.currentPage() && view !== "evaluation")
      this.anchor = this.source.offsetAt(toRange(page.source).start) + 1;
    this.around.changed();
  }

  private link(scroll: boolean): void {
    const page = this.currentPage();
    const cursor = page && this.cursor && plain(this.cursor);
    const link = cursor && linkAt(page, "source", { start: cursor, end: cursor });
    this.linked.set(this.source, link ? [toRange(link.source)] : []);
    this.post({ kind: "cursor", cursor, scroll });
  }

  private post(message: ToFrame): void {
    void this.panel.webview.postMessage(message);
  }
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

function frameOf(webview: vscode.Webview, files: vscode.Uri): string {
  const address = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(files, name)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${address("theme.css")}">
  </head>
  <body><script src="${address("main.js")}"></script></body>
</html>`;
}
