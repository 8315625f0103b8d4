// The count of problems, and the box under the source that states one.

import { onClick, part } from "../page";
import { editor, KeyCode, MarkerSeverity, Range } from "./monaco";

export class Problems {
  private shown: editor.IMarkerData | undefined;

  constructor(private readonly source: editor.IStandaloneCodeEditor) {
    // Monaco's own box does not wrap, and outlives its problem. F8 and the hover's link both end in these two.
    Object.assign(source.getContribution("editor.contrib.markerController") ?? {}, {
      navigate: (isForward: boolean) => this.step(isForward),
      showAtMarker: (marker: editor.IMarkerData) => this.goTo(marker),
    });
    onClick("problems", () => this.step(true));
    onClick("close-problem", () => {
      this.show(undefined);
      source.focus();
    });
    source.onKeyDown(({ keyCode }) => keyCode === KeyCode.Escape && this.show(undefined));
    editor.onDidChangeMarkers(() => {
      count();
      this.follow();
    });
  }

  private step(isForward: boolean): void {
    const all = isForward ? problems() : problems().reverse();
    const cursor = this.source.getPosition();
    if (!cursor) return;
    const current = all.findIndex((it) => this.isShown(it) && Range.containsPosition(it, cursor));
    const isAhead = (it: editor.IMarkerData) =>
      isForward
        ? cursor.isBeforeOrEqual(Range.getEndPosition(it))
        : Range.getStartPosition(it).isBeforeOrEqual(cursor);
    const next = (current < 0 ? all.find(isAhead) : all[current + 1]) ?? all[0];
    if (next) this.goTo(next);
  }

  private isShown(marker: editor.IMarkerData): boolean {
    return marker.message === this.shown?.message && Range.equalsRange(marker, this.shown);
  }

  private goTo(marker: editor.IMarkerData): void {
    this.show(marker);
    this.source.layout(); // The box has taken some of its room.
    this.source.setPosition(Range.getStartPosition(marker));
    this.source.revealRangeInCenterIfOutsideViewport(marker);
    this.source.focus();
  }

  /** The box stays for as long as its problem does, though edits may move it. */
  private follow(): void {
    const { shown } = this;
    if (!shown) return;
    const same = problems().filter(({ message }) => message === shown.message);
    const onItsLine = same.find(({ startLineNumber }) => startLineNumber === shown.startLineNumber);
    this.show(onItsLine ?? (same.length === 1 ? same[0] : undefined));
  }

  private show(marker: editor.IMarkerData | undefined): void {
    this.shown = marker;
    part("problem").hidden = !marker;
    part("problem").classList.toggle("error", marker?.severity === MarkerSeverity.Error);
    part("problem-text").textContent = marker ? `Line ${marker.startLineNumber}: ${marker.message}` : "";
  }
}

function problems(): editor.IMarker[] {
  const all = editor.getModelMarkers({}).filter(({ severity }) => severity >= MarkerSeverity.Warning);
  return all.sort((a, b) => Range.compareRangesUsingStarts(a, b));
}

function count(): void {
  const markers = problems();
  const counts = Object.entries({ error: MarkerSeverity.Error, warning: MarkerSeverity.Warning })
    .map(([word, severity]) => ({ word, count: markers.filter((it) => it.severity === severity).length }))
    .filter(({ count }) => count > 0);
  const button = part("problems");
  button.hidden = counts.length === 0;
  button.dataset.worst = counts[0]?.word;
  button.textContent = counts.map(({ word, count }) => `${count} ${word}${count > 1 ? "s" : ""}`).join(", ");
}
