// The open previews as read-only documents, kept in step with the editors around them.

import * as path from "node:path";
import * as vscode from "vscode";
import type { Server } from "../server";
import { toRange, VIEWS } from "./expansion";
import { editorsOf, link, mark, paint, STYLES } from "./paint";
import { Preview } from "./preview";

// The URI scheme, the file extension and the language. As that is not `lanthorn`, the server never sees a preview.
export const PREVIEW = "lanthorn-preview";

export class Previews {
  private readonly open = new Map<string, Preview>();
  private readonly textChanged = new vscode.EventEmitter<vscode.Uri>();
  private readonly buttonsChanged = new vscode.EventEmitter<void>();
  /** The editor whose cursor moved last. */
  private leader: vscode.TextEditor | undefined;

  constructor(private readonly server: Server) {}

  register(): vscode.Disposable[] {
    const { languages, window, workspace } = vscode;
    return [
      ...Object.values(STYLES),
      workspace.registerTextDocumentContentProvider(PREVIEW, {
        onDidChange: this.textChanged.event,
        provideTextDocumentContent: (uri) => this.textOf(uri),
      }),
      languages.registerCodeLensProvider(PREVIEW, {
        onDidChangeCodeLenses: this.buttonsChanged.event,
        provideCodeLenses: ({ uri }) => this.buttons(uri),
      }),
      languages.registerHoverProvider(PREVIEW, {
        provideHover: ({ uri }, position) => this.note(uri, position),
      }),
      workspace.onDidChangeTextDocument((event) => this.edited(event)),
      workspace.onDidCloseTextDocument((document) => this.closed(document)),
      window.onDidChangeVisibleTextEditors(() => this.editorsChanged()),
      window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        // A preview's cursor also moves when its text is replaced, which is not the user's doing.
        if (kind === undefined && this.get(textEditor.document.uri)) return;
        this.leader = textEditor;
        for (const preview of this.visible()) this.link(preview, true);
      }),
    ];
  }

  get(uri: vscode.Uri): Preview | undefined {
    return this.open.get(uri.toString());
  }

  /** A source has up to two previews: one in a peek, one to the side. */
  of(source: vscode.TextDocument, place: string): Preview {
    const name = `/${path.posix.parse(source.uri.path).name}.${PREVIEW}`;
    const uri = vscode.Uri.from({
      scheme: PREVIEW,
      path: name,
      query: source.uri.toString(),
      fragment: place,
    });
    const preview = this.get(uri) ?? new Preview(uri, source, this.server, (changed) => this.show(changed));
    this.open.set(uri.toString(), preview);
    return preview;
  }

  visible(): Preview[] {
    return [...this.open.values()].filter((preview) => editorsOf(preview.uri).length > 0);
  }

  serverStarted(): void {
    for (const preview of this.open.values()) preview.noteEdits([]);
    this.editorsChanged();
  }

  private async textOf(uri: vscode.Uri): Promise<string> {
    const known = this.get(uri);
    if (known?.header.length) return known.text;
    // The URI says all that is needed to bring back a tab from before a reload.
    const preview = this.of(
      await vscode.workspace.openTextDocument(vscode.Uri.parse(uri.query)),
      uri.fragment,
    );
    await preview.refresh();
    return preview.text;
  }

  private show(preview: Preview): void {
    this.textChanged.fire(preview.uri);
    this.buttonsChanged.fire();
    this.draw(preview);
  }

  private draw(preview: Preview): void {
    // New text reaches the document a moment later, and is drawn on then.
    const text = editorsOf(preview.uri)[0]?.document.getText();
    if (text?.replaceAll("\r\n", "\n") !== preview.text.replaceAll("\r\n", "\n")) return;
    paint(preview);
    this.link(preview, false);
  }

  private link(preview: Preview, scroll: boolean): void {
    const editors = [...editorsOf(preview.source.uri), ...editorsOf(preview.uri)];
    const leader = editors.find((editor) => editor === this.leader);
    if (leader) link(preview, leader, scroll);
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0) return;
    for (const preview of this.open.values()) {
      if (preview.source === document) preview.noteEdits(contentChanges);
    }
    for (const preview of this.visible()) {
      if (preview.source === document) void preview.refresh();
      else if (preview === this.get(document.uri)) this.draw(preview);
    }
  }

  private editorsChanged(): void {
    void vscode.commands.executeCommand("setContext", "lanthorn.previewVisible", this.visible().length > 0);
    for (const preview of this.open.values()) mark(preview.source.uri, []);
    for (const preview of this.visible()) {
      this.draw(preview);
      void preview.refresh();
    }
  }

  private closed(document: vscode.TextDocument): void {
    for (const [key, preview] of this.open) {
      if (preview.source !== document) continue;
      this.open.delete(key);
      const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
      void vscode.window.tabGroups.close(
        tabs.filter(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === key),
      );
    }
  }

  private buttons(uri: vscode.Uri): vscode.CodeLens[] {
    const button = (title: string, tooltip: string, command: string, ...more: string[]) =>
      new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), {
        title,
        tooltip,
        command,
        arguments: [uri, ...more],
      });
    const current = this.get(uri)?.view;
    return [
      button("$(arrow-left) Back", "Show the step before", "lanthorn.previousStep"),
      button("Step $(arrow-right)", "Show the next step", "lanthorn.nextStep"),
      ...Object.entries(VIEWS).map(([view, summary]) =>
        button(
          `$(${view === current ? "circle-filled" : "circle"}) ${view}`,
          summary,
          "lanthorn.chooseView",
          view,
        ),
      ),
    ];
  }

  private note(uri: vscode.Uri, position: vscode.Position): vscode.Hover | undefined {
    const preview = this.get(uri);
    for (const note of preview?.page?.notes ?? []) {
      const range = toRange(note.range, preview?.header.length);
      if (range.contains(position))
        return new vscode.Hover(new vscode.MarkdownString().appendText(note.text), range);
    }
    return undefined;
  }
}
