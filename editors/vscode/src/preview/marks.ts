// What a preview marks in its source.

import * as vscode from "vscode";

export function editorsOf({ uri }: vscode.TextDocument): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter(
    ({ document }) => document.uri.toString() === uri.toString(),
  );
}

/** Each preview has its own, so that two on one source do not wipe each other's. */
export class Mark {
  private readonly style: vscode.TextEditorDecorationType;

  constructor(colour: string, borderStyle: "solid" | "dotted") {
    this.style = vscode.window.createTextEditorDecorationType({
      backgroundColor: new vscode.ThemeColor(colour),
      overviewRulerColor: new vscode.ThemeColor(colour),
      rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
      // Only high-contrast themes have this colour.
      borderColor: new vscode.ThemeColor("contrastActiveBorder"),
      borderWidth: "1px",
      borderStyle,
    });
  }

  /** Marks these ranges of `document`, and nothing anywhere else. */
  set(document: vscode.TextDocument, ranges: vscode.Range[], scroll = false): void {
    const editors = editorsOf(document);
    for (const editor of vscode.window.visibleTextEditors)
      editor.setDecorations(this.style, editors.includes(editor) ? ranges : []);
    const [first] = ranges;
    if (!scroll || !first) return;
    // The range itself would also scroll a narrow editor sideways, and cut off the start of every line.
    const lineStart = new vscode.Range(first.start.line, 0, first.start.line, 0);
    for (const editor of editors) {
      if (!editor.visibleRanges.some((visible) => visible.contains(first.start)))
        editor.revealRange(lineStart, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }

  dispose(): void {
    this.style.dispose();
  }
}
