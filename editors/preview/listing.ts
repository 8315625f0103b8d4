// Draws a step's text: colours, marks, folds and notes. Only lines near the screen are drawn.

import { element } from "./dom";
import { contains, labelled, type Page, type Range, unpack } from "./wire";

const ROWS_IN_BLOCK = 100;
const LINES_OF_CONTEXT = 2;
const GENERATED = 1;
const CHANGED = 2;

// For colour only: the server has already parsed this text.
const PIECE = /\s+|[\p{L}\p{M}\p{Nd}_$#]+|->|./gu;
const COLOURS: [RegExp, string][] = [
  [/^(letrec|let|in|if|then|else|where)$/, "keyword"],
  [/^(fun|->|true|false|λ)$/, "builtin"],
  [/^\d+$/, "number"],
  [/^\p{L}/u, "name"],
];
const CALLED_OR_FUNCTION = /\(| = fun\(/y;

/** One line of the text, or several that are folded into `fold`. */
interface Row {
  line: number;
  lastLine: number;
  fold?: string;
}

export class Listing {
  readonly root = element("div", "listing", {
    tabindex: "0",
    role: "region",
    "aria-label": "This step's text",
  });
  private readonly ruler = element("span", "ruler", { "aria-hidden": "true" }, "0".repeat(100));
  private readonly note = element("div", "note", { role: "tooltip", hidden: "" });
  private readonly nearScreen = new IntersectionObserver(
    (entries) => entries.forEach(({ isIntersecting, target }) => isIntersecting && this.fill(target)),
    { root: this.root, rootMargin: "100%" },
  );
  private readonly places = new WeakMap<EventTarget, Range>();
  private page: Page | undefined;
  /** Unpacked when the mouse first needs them, not at each keystroke. */
  private notes: ReturnType<typeof labelled> | undefined;
  private lines: string[] = [];
  private lineStarts: number[] = [];
  private marks = new Uint8Array();
  private changes: Range[] = [];
  private linked: Range[] = [];
  private rows: Row[] = [];
  private blocks: Element[] = [];
  private unfolded = new Set<number>();

  constructor(picked: (place: Range) => void) {
    this.root.append(this.ruler);
    this.root.addEventListener("click", ({ target }) => {
      const place = target && this.places.get(target);
      if (place) picked(place);
    });
    this.root.addEventListener("mouseover", ({ target }) => this.showNote(target as HTMLElement));
    this.root.addEventListener("mouseleave", () => (this.note.hidden = true));
  }

  /** How many characters fit on a line; 0 while hidden. */
  columns(): number {
    const character = this.ruler.getBoundingClientRect().width / 100;
    // The margins of a row take three.
    return character ? Math.max(20, Math.floor(this.root.clientWidth / character) - 3) : 0;
  }

  show(page: Page | undefined, markChanges: boolean): void {
    if (page?.text !== this.page?.text) this.unfolded.clear();
    this.page = page;
    this.notes = undefined;
    this.lines = page?.text.split("\n") ?? [];
    let offset = 0;
    this.lineStarts = this.lines.map((line) => (offset += line.length + 1) - line.length - 1);
    this.changes = page && markChanges ? unpack(page.changed) : [];
    this.marks = new Uint8Array(offset);
    for (const range of unpack(page?.generated ?? [])) this.mark(range, GENERATED);
    for (const range of this.changes) this.mark(range, CHANGED);
    this.linked = [];
    this.layOut();
  }

  link(ranges: Range[], scroll: boolean): void {
    this.linked = ranges;
    for (const piece of this.root.querySelectorAll(".row > span")) this.markLink(piece);
    if (scroll && ranges[0] && !ranges.some(({ start }) => this.sideOf(start.line) === 0))
      this.reveal(ranges[0].start.line, ranges[0].end.line);
  }

  revealChange(): void {
    const first = this.changes.reduce((line, { start }) => Math.min(line, start.line), Infinity);
    const last = this.changes.reduce((line, { end }) => Math.max(line, end.line), 0);
    if (this.changes.length > 0) this.reveal(first, last);
    else this.root.scrollTop = 0;
  }

  /** The first line of the next change that starts below the screen. */
  changeBelow(): number | undefined {
    return this.changes.find(({ start }) => this.sideOf(start.line) > 0)?.start.line;
  }

  /** Scrolls these lines to the middle unless they are all in sight, or the first to the top if they cannot be. */
  reveal(first: number, last: number): void {
    const [start, end] = [this.rowElement(first), this.rowElement(last)];
    if (!start || !end || (this.sideOf(first) === 0 && this.sideOf(last) === 0)) return;
    const spare = this.root.clientHeight - (end.offsetTop + end.offsetHeight - start.offsetTop);
    const context = LINES_OF_CONTEXT * parseFloat(getComputedStyle(start).lineHeight);
    this.root.scrollTop = start.offsetTop - (spare >= 0 ? spare / 2 : context);
  }

  private mark({ start, end }: Range, mark: number): void {
    const offset = (line: number) => this.lineStarts[line] ?? this.marks.length;
    this.marks.fill(mark, offset(start.line) + start.character, offset(end.line) + end.character);
  }

  private layOut(): void {
    const folds = new Map(
      this.page && labelled(this.page.folds).map((fold) => [fold.range.start.line, fold]),
    );
    this.rows = [];
    for (let line = 0; line < this.lines.length; line++) {
      const fold = this.unfolded.has(line) ? undefined : folds.get(line);
      const end = fold?.range.end;
      const lastLine = end ? Math.max(line, end.line - (end.character === 0 ? 1 : 0)) : line;
      this.rows.push({ line, lastLine, fold: fold?.text.trim() });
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

  private rowNumber(line: number): number {
    let [low, high] = [0, this.rows.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.rows[middle]?.lastLine ?? 0) < line) low = middle + 1;
      else high = middle;
    }
    return low;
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
    const text = (this.lines[line] ?? "").trimEnd();
    const indentation = text.length - text.trimStart().length;
    const row = element("div", "row", {}, text.slice(0, indentation));
    row.style.setProperty("--indentation", String(indentation));
    if (fold !== undefined) {
      const title = `${fold}\nClick to show these ${lastLine - line + 1} lines.`;
      const button = row.appendChild(element("button", "fold", { type: "button", title }, fold));
      button.addEventListener("click", () => {
        this.unfolded.add(line);
        this.layOut();
        this.root.focus();
      });
      return row;
    }
    for (const { 0: piece, index } of text.matchAll(PIECE)) {
      if (index < indentation) continue;
      const mark = this.marks[(this.lineStarts[line] ?? 0) + index];
      const span = row.appendChild(element("span", colourOf(piece, text, index), {}, piece));
      if (mark) span.classList.add(mark === CHANGED ? "changed" : "generated");
      if (mark === CHANGED) row.classList.add("has-change");
      const end = { line, character: index + piece.length };
      this.places.set(span, { start: { line, character: index }, end });
      this.markLink(span);
    }
    return row;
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

function colourOf(piece: string, line: string, index: number): string {
  const colour = COLOURS.find(([pattern]) => pattern.test(piece))?.[1] ?? "";
  CALLED_OR_FUNCTION.lastIndex = index + piece.length;
  return colour === "name" && CALLED_OR_FUNCTION.test(line) ? "function" : colour;
}
