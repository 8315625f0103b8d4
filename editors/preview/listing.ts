// Draws a step's text: colours, marks, folds and notes. Only lines near the screen are drawn.

import { colouredPieces } from "./colours";
import { element } from "./dom";
import { contains, labelled, type Page, type Range, unpack } from "./wire";

const ROWS_IN_BLOCK = 100;
const LINES_OF_CONTEXT = 1;
const GENERATED = 1;
const CHANGED = 2;

// What the arrow keys stop at.
const STOPS = ".name, .function, .number, .fold";

/** One line of the text, or several that are folded into one. */
interface Row {
  line: number;
  lastLine: number;
  fold?: { hidden: Range; label: string };
}

export class Listing {
  readonly root = element("div", "listing", {
    tabindex: "0",
    role: "region",
    "aria-label": "This step's text",
  });
  readonly ruler = element("span", "ruler", { "aria-hidden": "true" }, "0".repeat(100));
  private readonly note = element("div", "note", { role: "status", hidden: "" });
  private readonly nearScreen = new IntersectionObserver(
    (entries) => entries.forEach(({ isIntersecting, target }) => isIntersecting && this.fill(target)),
    { root: this.root, rootMargin: "100%" },
  );
  private readonly places = new WeakMap<EventTarget, Range>();
  private page: Page | undefined;
  /** Unpacked when they are first needed, not at each keystroke. */
  private notes: ReturnType<typeof labelled> | undefined;
  private lines: string[] = [];
  private lineStarts: number[] = [];
  private marks = new Uint8Array();
  private changes: Range[] = [];
  private linked: Range[] = [];
  private rows: Row[] = [];
  private blocks: Element[] = [];
  private unfolded = new Set<number>();

  /** The piece that the arrow keys have come to. */
  private current: HTMLElement | undefined;

  /** `go` says that the user wants to be taken to the place's source, not only shown it. */
  constructor(private readonly picked: (place: Range, go: boolean) => void) {
    this.root.append(this.ruler);
    this.root.addEventListener("click", ({ target, detail }) => this.pick(target, detail > 1));
    this.root.addEventListener("keydown", (event) => this.keyPressed(event));
    this.root.addEventListener("mouseover", ({ target }) => this.showNote(target as HTMLElement));
    this.root.addEventListener("mouseleave", () => (this.note.hidden = true));
    this.root.addEventListener("blur", () => (this.note.hidden = true));
  }

  /** How many characters fit on a line; 0 while hidden. */
  columns(): number {
    const character = this.ruler.getBoundingClientRect().width / 100;
    // The margins of a row take three.
    return character ? Math.max(20, Math.floor(this.root.clientWidth / character) - 3) : 0;
  }

  show(page: Page | undefined): void {
    if (page?.text !== this.page?.text) this.unfolded.clear();
    this.page = page;
    this.notes = undefined;
    this.lines = page?.text.split("\n") ?? [];
    let offset = 0;
    this.lineStarts = this.lines.map((line) => (offset += line.length + 1) - line.length - 1);
    this.changes = page && !page.isResult ? unpack(page.changed) : [];
    this.marks = new Uint8Array(offset);
    for (const range of unpack(page?.generated ?? [])) this.mark(range, GENERATED);
    for (const range of this.changes) this.mark(range, CHANGED);
    this.linked = [];
    this.layOut();
  }

  link(ranges: Range[]): void {
    this.linked = ranges;
    for (const piece of this.root.querySelectorAll(".row > span")) this.markLink(piece);
  }

  isInSight(line: number): boolean {
    return this.sideOf(line) === 0;
  }

  /** The first line of the nearest change that starts above the screen (-1) or below it (1). */
  changeBeyond(side: -1 | 1): number | undefined {
    const changes = side > 0 ? this.changes : [...this.changes].reverse();
    const edge = this.rows[this.firstRowPast(side > 0 ? 0 : -1)]?.line ?? Infinity;
    return changes.find(({ start }) => (side > 0 ? start.line >= edge : start.line < edge))?.start.line;
  }

  /** Scrolls these lines to the middle unless they are all in sight, or the first to the top if they cannot be. */
  reveal(first: number, last: number): void {
    const [start, end] = [this.rowElement(first), this.rowElement(last)];
    if (!start || !end || (this.sideOf(first) === 0 && this.sideOf(last) === 0)) return;
    const spare = this.root.clientHeight - (end.offsetTop + end.offsetHeight - start.offsetTop);
    const context = LINES_OF_CONTEXT * parseFloat(getComputedStyle(start).lineHeight);
    const wanted = start.offsetTop - (spare >= 0 ? spare / 2 : context + 1);
    // From the top of a row, so that none is cut in half under the caption.
    let top = start;
    for (let number = this.rowNumber(first) - 1; number >= 0; number--) {
      const above = this.rowElement(this.rows[number]?.line ?? 0);
      if (!above || above.offsetTop < wanted) break;
      top = above;
    }
    this.root.scrollTop = top === this.blocks[0]?.firstChild ? 0 : top.offsetTop;
  }

  private mark({ start, end }: Range, mark: number): void {
    const offset = (line: number) => this.lineStarts[line] ?? this.marks.length;
    this.marks.fill(mark, offset(start.line) + start.character, offset(end.line) + end.character);
  }

  private layOut(): void {
    const { ranges = [], hidden = [], labels = [] } = this.page?.folds ?? {};
    const parts = unpack(hidden);
    const folds = new Map(unpack(ranges).map((range, number) => [range.start.line, { range, number }]));
    this.rows = [];
    for (let line = 0; line < this.lines.length; line++) {
      const { range, number = 0 } = (this.unfolded.has(line) ? undefined : folds.get(line)) ?? {};
      const lastLine = range?.end.line ?? line;
      const fold = range && { hidden: parts[number] ?? range, label: labels[number] ?? "…" };
      this.rows.push({ line, lastLine, fold });
      line = lastLine;
    }
    const { scrollTop } = this.root;
    this.nearScreen.disconnect();
    this.blocks = Array.from({ length: Math.ceil(this.rows.length / ROWS_IN_BLOCK) }, (_, number) => {
      const block = element("div", "block");
      block.style.setProperty("--rows", String(this.rowsOf(number).length));
      this.nearScreen.observe(block);
      return block;
    });
    this.note.hidden = true;
    this.current = undefined;
    // A fold that has the focus would take it along, and the keys with it.
    if (this.root.contains(document.activeElement) && document.hasFocus())
      this.root.focus({ preventScroll: true });
    this.root.replaceChildren(this.ruler, ...this.blocks, this.note);
    // The observer reports a frame later, which would show as a flicker.
    const bottom = scrollTop + this.root.clientHeight;
    const inSight = (this.blocks as HTMLElement[]).filter(
      ({ offsetTop, offsetHeight }) => offsetTop <= bottom && offsetTop + offsetHeight >= scrollTop,
    );
    for (const block of inSight) this.fill(block);
    this.root.scrollTop = scrollTop;
  }

  private rowsOf(block: number): Row[] {
    return this.rows.slice(block * ROWS_IN_BLOCK, (block + 1) * ROWS_IN_BLOCK);
  }

  private fill(block: Element): void {
    const number = this.blocks.indexOf(block);
    if (number >= 0 && !block.firstChild) block.append(...this.rowsOf(number).map((row) => this.draw(row)));
  }

  /** The first row that `isReached` holds for, or the number of rows. It must hold for all later ones. */
  private search(isReached: (row: Row) => boolean): number {
    let [low, high] = [0, this.rows.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const row = this.rows[middle];
      if (row && isReached(row)) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private rowNumber(line: number): number {
    return Math.min(
      this.search(({ lastLine }) => lastLine >= line),
      this.rows.length - 1,
    );
  }

  private firstRowPast(side: -1 | 0): number {
    return this.search(({ line }) => this.sideOf(line) > side);
  }

  private rowElement(line: number, { draw } = { draw: true }): HTMLElement | undefined {
    const number = this.rowNumber(line);
    const block = this.blocks[Math.floor(number / ROWS_IN_BLOCK)];
    if (block && draw) this.fill(block);
    return (block?.children[number % ROWS_IN_BLOCK] ?? block) as HTMLElement | undefined;
  }

  /** Negative if the line is above the screen, positive if below, and 0 if it is in sight. */
  private sideOf(line: number): number {
    const row = this.rowElement(line, { draw: false });
    if (!row || row.offsetTop < this.root.scrollTop) return -1;
    return row.offsetTop + row.offsetHeight > this.root.scrollTop + this.root.clientHeight + 1 ? 1 : 0;
  }

  private draw({ line, lastLine, fold }: Row): HTMLElement {
    const text = this.lines[line] ?? "";
    const indentation = text.length - text.trimStart().length;
    const row = element("div", "row", {}, text.slice(0, indentation));
    row.style.setProperty("--indentation", String(indentation));
    const [first = 0, , last = -1] = this.page?.function && !this.changes.length ? this.page.reveal : [];
    row.classList.toggle("at-cursor", first <= lastLine && line <= last);
    if (!fold) {
      this.drawCode(row, line, indentation);
      return row;
    }
    const { start, end } = fold.hidden;
    const title = `${fold.label}\nClick to show all of it.`;
    const button = element("button", "fold", { type: "button", title }, fold.label);
    button.addEventListener("click", () => {
      this.unfolded.add(line);
      this.layOut();
      this.root.focus({ preventScroll: true });
    });
    for (let each = line; each <= start.line; each++)
      this.drawCode(
        row,
        each,
        each === line ? indentation : undefined,
        each === start.line ? start.character : undefined,
      );
    row.append(button);
    for (let each = end.line; each <= lastLine; each++)
      this.drawCode(row, each, each === end.line ? end.character : undefined);
    return row;
  }

  /** With no `from`, the line is joined to the one before it by one space. */
  private drawCode(row: HTMLElement, line: number, from?: number, to = Infinity): void {
    for (const { text, index, colour } of colouredPieces((this.lines[line] ?? "").trimEnd())) {
      if (index < (from ?? 0) || index >= to) continue;
      const mark = this.marks[(this.lineStarts[line] ?? 0) + index];
      const shown = from === undefined && index === 0 && !text.trim() ? " " : text;
      const span = row.appendChild(element("span", colour, {}, shown));
      if (mark) span.classList.add(mark === CHANGED ? "changed" : "generated");
      if (mark === CHANGED) row.classList.add("has-change");
      const end = { line, character: index + text.length };
      this.places.set(span, { start: { line, character: index }, end });
      this.markLink(span);
    }
  }

  private pick(piece: EventTarget | null, go: boolean): void {
    const place = piece && this.places.get(piece);
    if (!place) return;
    this.makeCurrent(piece as HTMLElement);
    this.picked(place, go);
  }

  private makeCurrent(piece: HTMLElement): void {
    this.current?.classList.remove("current");
    (this.current = piece).classList.add("current");
  }

  private keyPressed(event: KeyboardEvent): void {
    const { key, shiftKey, target } = event;
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    if (key === "ArrowDown" || key === "ArrowUp") this.walk(key === "ArrowDown" ? 1 : -1, false);
    else if (shiftKey && (key === "ArrowRight" || key === "ArrowLeft"))
      this.walk(key === "ArrowRight" ? 1 : -1, true);
    else if (key !== "Enter" || target !== this.root || !this.current) return;
    else if (this.current.matches(".fold")) this.current.click();
    else this.pick(this.current, true);
    event.preventDefault();
    event.stopPropagation();
  }

  /** Goes to the next name, or to the next row that has one. It starts from what the step is about. */
  private walk(direction: -1 | 1, byName: boolean): void {
    const stopsOf = (row?: Element | null) => Array.from(row?.querySelectorAll<HTMLElement>(STOPS) ?? []);
    const { current } = this;
    const here = stopsOf(current?.parentElement);
    const isAhead = (stop: Element) =>
      current?.compareDocumentPosition(stop) ===
      (direction > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING);
    const nearest = direction > 0 ? 0 : -1;
    let next = byName ? here.filter(isAhead).at(nearest) : undefined;
    let number = current ? this.rowOf(current) + direction : this.firstRowToWalk();
    for (let row; !next && (row = this.rows[number]); number += direction)
      next = stopsOf(this.rowElement(row.line)).at(byName ? nearest : 0);
    if (!next) return;
    this.root.focus({ preventScroll: true });
    next.scrollIntoView({ block: "nearest" });
    this.makeCurrent(next);
    this.pick(next, false);
    this.showNote(next);
  }

  private rowOf(piece: HTMLElement): number {
    const block = this.blocks.findIndex((each) => each.contains(piece));
    const rows = Array.from(this.blocks[block]?.children ?? []);
    return block * ROWS_IN_BLOCK + rows.findIndex((row) => row.contains(piece));
  }

  private firstRowToWalk(): number {
    const line = this.page?.reveal[0];
    return line !== undefined && this.isInSight(line) ? this.rowNumber(line) : this.firstRowPast(-1);
  }

  private markLink(piece: Element): void {
    const place = this.places.get(piece);
    piece.classList.toggle("linked", place !== undefined && this.linked.some((it) => contains(it, place)));
  }

  private showNote(piece: HTMLElement): void {
    const place = this.places.get(piece);
    const notes = place && this.page && (this.notes ??= labelled(this.page.notes));
    const note = place && notes?.find(({ range }) => contains(range, place));
    this.note.hidden = !note;
    if (!note) return;
    this.note.textContent = note.text;
    this.note.style.left = "0";
    const { offsetWidth, offsetHeight } = this.note;
    const fitsAbove = piece.offsetTop - offsetHeight >= this.root.scrollTop;
    this.note.style.left = `${Math.max(0, Math.min(piece.offsetLeft, this.root.clientWidth - offsetWidth))}px`;
    this.note.style.top = `${piece.offsetTop + (fitsAbove ? -offsetHeight : piece.offsetHeight)}px`;
  }
}
