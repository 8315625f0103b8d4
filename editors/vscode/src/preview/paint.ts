// Draws on a preview and its source: dimming, a step's changes, the cursor link and the out-of-date notice.

import {
  OverviewRulerLane,
  Range,
  type TextEditor,
  TextEditorRevealType,
  ThemeColor,
  type Uri,
  window,
} from "vscode";
import { mappingsAt, toRange } from "./expansion";
import type { Preview } from "./preview";

const OUT_OF_DATE = "⚠ The source has errors. This is the last good text.";

export const STYLES = {
  caption: window.createTextEditorDecorationType({
    isWholeLine: true,
    color: new ThemeColor("editor.foreground"),
    backgroundColor: new ThemeColor("textCodeBlock.background"),
  }),
  dimmed: window.createTextEditorDecorationType({ opacity: "0.5" }),
  changed: window.createTextEditorDecorationType({
    backgroundColor: new ThemeColor("diffEditor.insertedTextBackground"),
    overviewRulerColor: new ThemeColor("editorOverviewRuler.addedForeground"),
    overviewRulerLane: OverviewRulerLane.Left,
  }),
  linked: window.createTextEditorDecorationType({
    backgroundColor: new ThemeColor("editor.findMatchHighlightBackground"),
    overviewRulerColor: new ThemeColor("editorOverviewRuler.findMatchForeground"),
    overviewRulerLane: OverviewRulerLane.Center,
  }),
  notice: window.createTextEditorDecorationType({
    before: {
      contentText: OUT_OF_DATE,
      color: new ThemeColor("editorWarning.foreground"),
      fontWeight: "bold",
    },
  }),
};

export function editorsOf(uri: Uri): TextEditor[] {
  return window.visibleTextEditors.filter((editor) => editor.document.uri.toString() === uri.toString());
}

/** What is left of `ranges` around `holes`. Both are in the order of the text. */
function without(ranges: Range[], holes: Range[]): Range[] {
  const left: Range[] = [];
  let next = 0;
  for (const range of ranges) {
    let { start } = range;
    for (let hole = holes[next]; hole?.start.isBefore(range.end); hole = holes[++next]) {
      if (start.isBefore(hole.start)) left.push(new Range(start, hole.start));
      if (start.isBefore(hole.end)) start = hole.end;
      if (hole.end.isAfter(range.end)) break;
    }
    if (start.isBefore(range.end)) left.push(new Range(start, range.end));
  }
  return left;
}

export function paint(preview: Preview): void {
  const { page, header } = preview;
  const outOfDate = page !== undefined && preview.problem !== undefined;
  const generated = page?.generated.map((range) => toRange(range, header.length)) ?? [];
  const changed = page?.changed?.map((range) => toRange(range, header.length)) ?? [];
  // Dimmed text on a tinted background is too faint to read.
  const dimmed = without(generated, changed);
  for (const editor of editorsOf(preview.uri)) {
    const code = new Range(header.length, 0, editor.document.lineCount, 0);
    const noticeLine = Math.max(header.length - 1, editor.visibleRanges[0]?.start.line ?? 0);
    editor.setDecorations(STYLES.caption, [new Range(0, 0, Math.max(0, header.length - 2), Infinity)]);
    editor.setDecorations(STYLES.dimmed, outOfDate ? [code] : dimmed);
    editor.setDecorations(STYLES.changed, changed);
    editor.setDecorations(STYLES.notice, outOfDate ? [new Range(noticeLine, 0, noticeLine, 0)] : []);
  }
}

/** Marks the expression at the cursor of `leader` on both sides; `scroll` brings it into view on the other. */
export function link(preview: Preview, leader: TextEditor, scroll: boolean): void {
  const inSource = leader.document === preview.source;
  const down = preview.header.length;
  const mappings = (preview.matchesSource && preview.page?.mappings) || [];
  const side = inSource ? "source" : "target";
  // Marking the whole would only flood both editors.
  const found = mappingsAt(mappings, side, leader.selection.active, inSource ? 0 : down).filter(
    ({ source }) => !preview.covered()?.isEqual(toRange(source)),
  );
  mark(
    preview.source.uri,
    found.slice(0, 1).map(({ source }) => toRange(source)),
    scroll && !inSource,
  );
  mark(
    preview.uri,
    found.map(({ target }) => toRange(target, down)),
    scroll && inSource,
  );
}

export function mark(uri: Uri, ranges: Range[], scroll = false): void {
  for (const editor of editorsOf(uri)) {
    editor.setDecorations(STYLES.linked, ranges);
    const inView = ranges.some((range) =>
      editor.visibleRanges.some((visible) => visible.intersection(range)),
    );
    if (scroll && ranges[0] && !inView)
      editor.revealRange(ranges[0], TextEditorRevealType.InCenterIfOutsideViewport);
  }
}
