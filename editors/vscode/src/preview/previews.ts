// The two previews: one to the side, which follows the active file, and one under the source for a single letrec.

import * as vscode from "vscode";
import { type Choice, isRun } from "../../../preview/stepper";
import { hasProgram } from "../notes";
import type { Server } from "../server";
import type { Saved } from "../webview/messages";
import { editorsOf } from "./marks";
import { Preview, type Surroundings } from "./preview";
import { reopen } from "./subject";

const SIDE = "lanthorn.preview";
const INLINE = "lanthorn.inlinePreview";
const OPTIONS = { retainContextWhenHidden: true, enableFindWidget: true };

export class Previews {
  private side: Preview | undefined;
  private inline: Preview | undefined;
  private readonly around: Surroundings;

  constructor(server: Server, extension: vscode.Uri) {
    this.around = { server, extension, changed: () => this.setContexts() };
  }

  register(): vscode.Disposable[] {
    const { window, workspace } = vscode;
    return [
      window.registerWebviewPanelSerializer(SIDE, {
        deserializeWebviewPanel: (panel, saved?: Saved) => this.restore(panel, saved),
      }),
      window.registerWebviewPanelSerializer(INLINE, {
        deserializeWebviewPanel: (panel) => Promise.resolve(void panel.dispose()),
      }),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0)
          for (const preview of this.of(document)) preview.edited(contentChanges);
      }),
      window.onDidChangeTextEditorSelection(({ textEditor }) => {
        for (const preview of this.of(textEditor.document))
          void preview.cursorMoved(textEditor.selection.active);
      }),
      window.onDidChangeActiveTextEditor(() => this.editorsChanged()),
      window.onDidChangeVisibleTextEditors(() => this.editorsChanged()),
      // A document that is given another language is closed and opened again.
      workspace.onDidOpenTextDocument(() => this.editorsChanged()),
    ];
  }

  /** The one that a command means: the focused one, or else the nearest on screen. */
  current(): Preview | undefined {
    return this.all().find(({ panel }) => panel.active) ?? this.all().find(({ panel }) => panel.visible);
  }

  openToSide(source: vscode.TextDocument, view?: string, takeFocus = false): void {
    if (!this.side) {
      const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: !takeFocus };
      this.keepSide(vscode.window.createWebviewPanel(SIDE, "", place, OPTIONS), source, { view });
      return;
    }
    if (this.side.source !== source) this.side.follow(source);
    if (view) void this.side.stepper.act({ kind: "view", view });
    const { panel } = this.side;
    const hidesSource = panel.viewColumn === vscode.window.activeTextEditor?.viewColumn;
    panel.reveal(hidesSource ? vscode.ViewColumn.Beside : undefined, !takeFocus);
  }

  async openInline(uri: vscode.Uri, at?: vscode.Position): Promise<void> {
    const source = await vscode.workspace.openTextDocument(uri);
    const active = vscode.window.activeTextEditor;
    const editor = active?.document === source ? active : await vscode.window.showTextDocument(source);
    const position = at ?? editor.selection.active;
    const old = this.inline?.panel;
    if (!old) await vscode.commands.executeCommand("workbench.action.newGroupBelow");
    const panel = vscode.window.createWebviewPanel(
      INLINE,
      "",
      old?.viewColumn ?? vscode.ViewColumn.Active,
      OPTIONS,
    );
    const preview = (this.inline = new Preview(panel, source, this.around, {}, source.offsetAt(position)));
    panel.onDidDispose(() => this.forget(preview));
    old?.dispose();
    editor.revealRange(
      new vscode.Range(position, position),
      vscode.TextEditorRevealType.InCenterIfOutsideViewport,
    );
    this.setContexts();
  }

  closeInline(): void {
    this.inline?.panel.dispose();
  }

  serverStarted(): void {
    for (const preview of this.all()) preview.refresh();
  }

  private all(): Preview[] {
    return [this.inline, this.side].filter((preview) => preview !== undefined);
  }

  private of(document: vscode.TextDocument): Preview[] {
    return this.all().filter(({ source }) => source === document);
  }

  private keepSide(panel: vscode.WebviewPanel, source: vscode.TextDocument, choice: Partial<Choice>): void {
    const preview = (this.side = new Preview(panel, source, this.around, choice));
    panel.onDidDispose(() => this.forget(preview));
    this.setContexts();
  }

  private forget(preview: Preview): void {
    if (this.side === preview) this.side = undefined;
    if (this.inline === preview) this.inline = undefined;
    this.setContexts();
  }

  private async restore(panel: vscode.WebviewPanel, saved?: Saved): Promise<void> {
    const source = (saved && (await reopen(vscode.Uri.parse(saved.uri)))) ?? sourceOnScreen();
    // A hidden tab is restored only once it is shown, and by then another may have been opened.
    if (!source || this.side) panel.dispose();
    else this.keepSide(panel, source, saved?.choice ?? {});
    this.editorsChanged();
  }

  private editorsChanged(): void {
    const source = sourceOnScreen(this.side?.source);
    if (source && this.side && source !== this.side.source) this.side.follow(source);
    if (this.inline && editorsOf(this.inline.source).length === 0) this.closeInline();
    for (const preview of this.all()) preview.markStep();
  }

  private setContexts(): void {
    const current = this.current();
    const contexts = {
      previewVisible: current !== undefined,
      evaluationVisible: current !== undefined && isRun(current.stepper.state),
      inlinePreviewOpen: this.inline !== undefined,
    };
    for (const [name, value] of Object.entries(contexts))
      void vscode.commands.executeCommand("setContext", `lanthorn.${name}`, value);
  }
}

/** The active file with a program; failing that `preferred`, if it is on screen, or else any that is. */
function sourceOnScreen(preferred?: vscode.TextDocument): vscode.TextDocument | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editors = [activeTextEditor, ...(preferred ? editorsOf(preferred) : []), ...visibleTextEditors];
  return editors.find((editor) => editor && hasProgram(editor.document))?.document;
}
