// One open preview: a frame that shows the stepper, and the marks that it puts in its source.

import * as path from "node:path";
import * as vscode from "vscode";
import { PATIENCE_MS } from "../../../preview/patience";
import { type Choice, isRun, type State, Stepper, viewOf } from "../../../preview/stepper";
import { linkAt, type Page, type Range, unpack } from "../../../preview/wire";
import { toRange } from "../ranges";
import { messageOf, type Server } from "../server";
import type { FromFrame, ToFrame } from "../webview/messages";
import { editorsOf, Mark } from "./marks";
import { Subject } from "./subject";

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
  private subject: Subject;
  private posted: Page | undefined;
  private missedEdits = false;
  private unmarking: ReturnType<typeof setTimeout> | undefined;

  /** `group` is an offset in the `letrec` to show; without one, the whole program is shown. */
  constructor(
    readonly panel: vscode.WebviewPanel,
    source: vscode.TextDocument,
    private readonly around: Surroundings,
    choice: Partial<Choice>,
    group?: number,
  ) {
    this.subject = new Subject(source, around.server, group);
    this.stepper = new Stepper(this.subject, (state) => this.show(state), choice);
    const files = vscode.Uri.joinPath(around.extension, "out", "webview");
    panel.iconPath = vscode.Uri.joinPath(around.extension, "media", "file.svg");
    panel.webview.options = { enableScripts: true, localResourceRoots: [files] };
    panel.webview.html = frameOf(panel.webview, files);
    panel.webview.onDidReceiveMessage((message: FromFrame) => this.heard(message));
    panel.onDidChangeViewState(() => {
      if (this.missedEdits) this.refresh();
      if (panel.visible) this.stepper.cursorMoved();
      this.markStep();
      around.changed();
    });
    panel.onDidDispose(() => {
      clearTimeout(this.unmarking);
      for (const owned of [this.stepper, this.replaced, this.reduced, this.linked]) owned.dispose();
    });
    this.setTitle();
  }

  get source(): vscode.TextDocument {
    return this.subject.document;
  }

  follow(source: vscode.TextDocument): void {
    // Save As and a rename give the same program a new name, and must not lose the place in it.
    const step = source.getText() === this.source.getText() ? this.stepper.state.step : undefined;
    this.subject = new Subject(source, this.around.server);
    this.setTitle();
    void this.stepper.follow(this.subject, step);
  }

  refresh(): void {
    this.missedEdits = !this.panel.visible;
    if (this.panel.visible) void this.stepper.refresh();
  }

  edited(edits: readonly vscode.TextDocumentContentChangeEvent[]): void {
    this.subject.edited(edits);
    this.refresh();
  }

  async cursorMoved(cursor: vscode.Position): Promise<void> {
    const { subject, stepper } = this;
    const { line } = subject.cursor();
    const where = subject.moveCursor(cursor);
    if (where === "another") return stepper.follow(subject);
    if (where === "prose") return;
    this.link();
    if (!this.panel.visible) return;
    stepper.cursorMoved();
    const page = this.currentPage();
    if (page && cursor.line !== line && this.isNarrowed() && (await subject.followCursor(page)))
      await stepper.follow(subject);
  }

  markStep(scroll = false): void {
    const page = this.currentPage();
    const ranges = page && !page.isResult ? unpack(page.replaced).map(toRange) : [];
    // The source scrolls to the first, and should keep to the cursor's function as the preview does.
    const own = page?.function && toRange(page.function.source);
    if (own) ranges.sort((first, second) => Number(own.contains(second)) - Number(own.contains(first)));
    const evaluating = isRun(this.stepper.state);
    this.replaced.set(this.source, evaluating ? [] : ranges, scroll);
    this.reduced.set(this.source, evaluating ? ranges : [], scroll);
    if (!page) this.linked.set(this.source, []);
  }

  private isNarrowed(): boolean {
    return this.subject.isOneGroup && (viewOf(this.stepper.state)?.takesPosition ?? false);
  }

  /** The page on show, if its places in the source still hold. */
  private currentPage(): Page | undefined {
    const { page } = this.stepper.state;
    return this.panel.visible && page?.version === this.source.version ? page : undefined;
  }

  private setTitle(): void {
    const name = path.posix.basename(this.source.uri.path);
    this.panel.title = this.subject.isOneGroup ? `Desugaring in ${name}` : `Preview ${name}`;
  }

  private heard(message: FromFrame): void {
    if (message.kind === "loaded") {
      this.posted = undefined;
      this.show(this.stepper.state);
    } else if (message.kind === "picked") void this.picked(message.source, message.go);
    else if (message.kind === "save") void this.save(message.name, message.svg);
    else if (message.kind === "escape") {
      const viewColumn = editorsOf(this.source)[0]?.viewColumn;
      if (viewColumn) void vscode.window.showTextDocument(this.source, viewColumn);
      if (this.subject.isOneGroup) this.panel.dispose();
    } else void this.stepper.act(message);
  }

  private async picked(source: Range | undefined, go: boolean): Promise<void> {
    const range = source && this.currentPage() && toRange(source);
    this.linked.set(this.source, range ? [range] : [], true);
    if (!range || !go) return;
    const viewColumn = editorsOf(this.source)[0]?.viewColumn ?? vscode.ViewColumn.Beside;
    const selection = new vscode.Range(range.start, range.start);
    await vscode.window.showTextDocument(this.source, { viewColumn, selection });
  }

  private async save(name: string, svg: string): Promise<void> {
    const { uri, isUntitled } = this.source;
    const folder = isUntitled ? vscode.workspace.workspaceFolders?.[0]?.uri : vscode.Uri.joinPath(uri, "..");
    const defaultUri = folder && vscode.Uri.joinPath(folder, `${path.posix.parse(uri.path).name}-${name}`);
    const file = await vscode.window.showSaveDialog({ defaultUri, filters: { SVG: ["svg"] } });
    try {
      if (file) await vscode.workspace.fs.writeFile(file, new TextEncoder().encode(svg));
    } catch (error) {
      void vscode.window.showErrorMessage(`The picture could not be saved. ${messageOf(error)}`);
    }
  }

  private show(state: State): void {
    const { page, view, step, strategy, skipDull, compare, cause } = state;
    const before = this.posted;
    const samePage = page === before;
    const saved = { uri: this.subject.uri, choice: { view, step, strategy, skipDull, compare } };
    const sent = samePage ? { ...state, page: undefined, beside: undefined } : state;
    this.post({ kind: "state", state: sent, samePage, saved });
    this.posted = page;
    this.unmarkIfLate(state.busy, samePage);
    if (samePage && state.problem === undefined) return;

    this.markStep(cause === "choice" && before !== undefined && !samePage);
    // A step's own marks come first; the cursor's are back when it moves.
    if (cause === "choice" || !before) this.linked.set(this.source, []);
    else if (cause !== "resize") this.link();
    if (page && !before && this.currentPage() && this.isNarrowed()) this.subject.pinTo(page);
    this.around.changed();
  }

  /** A mark in the source cannot be dimmed with its step, so it goes for as long as that is. */
  private unmarkIfLate(isBusy: boolean, samePage: boolean): void {
    if (this.unmarking && !(isBusy && samePage)) {
      clearTimeout(this.unmarking);
      this.unmarking = undefined;
      if (samePage) this.markStep();
    }
    if (!isBusy) return;
    this.unmarking ??= setTimeout(() => {
      for (const mark of [this.replaced, this.reduced]) mark.set(this.source, []);
    }, PATIENCE_MS);
  }

  private link(): void {
    const [page, cursor] = [this.currentPage(), this.subject.cursor()];
    const link = page && linkAt(page, "source", { start: cursor, end: cursor });
    this.linked.set(this.source, link ? [toRange(link.source)] : []);
    this.post({ kind: "cursor", cursor });
  }

  private post(message: ToFrame): void {
    void this.panel.webview.postMessage(message);
  }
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
