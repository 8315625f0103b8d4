// The stepper as HTML: controls and a caption that stay put, over the text or picture that scrolls. Its look is panel.css.

import { Caption } from "./caption";
import { Controls } from "./controls";
import { download, element } from "./dom";
import { Legend } from "./legend";
import { Listing } from "./listing";
import { Patience } from "./patience";
import { Pictures } from "./picture/pictures";
import { type Action, type State } from "./stepper";
import { contains, type Link, linkAt, type Page, type Position, type Range, unpack } from "./wire";

export interface PanelListener {
  act(action: Action): void;
  /** The user picked code or a box; `source` is where it came from. With `go`, the cursor should go there. */
  picked(source: Range | undefined, go: boolean): void;
  /** Saves a picture. Without this, the browser downloads it. */
  save?(name: string, svg: string): void;
}

const RESIZE_PAUSE_MS = 100;

export class Panel {
  private readonly controls: Controls;
  private readonly caption = new Caption();
  private readonly listing = new Listing((place, go) => this.pickCode(place, go));
  private readonly pictures = new Pictures((source, go) => this.pick(source, go));
  private readonly legend = new Legend({
    more: (side) => this.showMore(side),
    showAll: (showsAll) => this.pictures.showAll(showsAll),
    tidy: () => this.pictures.tidy(),
    save: () => this.save(),
  });
  private readonly patience: Patience;
  private readonly resizing: ResizeObserver;
  private state: State | undefined;
  private cursor: Position | undefined;

  /** `root` needs a height of its own. The first thing that `listener` hears is the width. */
  constructor(
    private readonly root: HTMLElement,
    private readonly listener: PanelListener,
  ) {
    this.controls = new Controls((action) => listener.act(action));
    this.patience = new Patience(root);
    const { views, moves, options } = this.controls;
    root.classList.add("lanthorn-stepper");
    root.replaceChildren(
      element("div", "top", {}, views, moves, options, this.caption.root, this.caption.problem),
      element("div", "stage", {}, this.listing.root, this.pictures.root),
      this.legend.root,
    );
    root.addEventListener("keydown", (event) => this.controls.keyPressed(event));
    this.listing.root.addEventListener("scroll", () => this.offerMore());

    let pause: ReturnType<typeof setTimeout> | undefined;
    this.resizing = new ResizeObserver(() => {
      clearTimeout(pause);
      pause = setTimeout(() => this.resized(), this.state?.page ? RESIZE_PAUSE_MS : 0);
    });
    this.resizing.observe(root);
    this.resizing.observe(this.listing.ruler);
  }

  show(state: State): void {
    const { page } = state;
    const before = this.state?.page;
    this.state = state;
    this.keepingFocus(() => {
      this.root.dataset.view = page?.view ?? state.view ?? "";
      this.root.dataset.kind = state.views.find(({ name }) => name === this.root.dataset.view)?.kind ?? "";
      this.root.classList.toggle("out-of-date", state.problem !== undefined);
      this.patience.set(state.busy);
      this.controls.show(state);
      this.caption.show(state);
      this.legend.show(state);
      if (page !== before) this.showPage(state, before);
      this.offerMore();
    });
  }

  /** Marks what stands for the expression at the source's cursor, and returns that expression. */
  link(cursor: Position | undefined): Range | undefined {
    this.cursor = cursor;
    const link = this.linkAtCursor();
    this.listing.link(link?.targets ?? []);
    return link?.source;
  }

  focus(): void {
    (this.state?.page?.graph ? this.pictures : this.listing).root.focus({ preventScroll: true });
  }

  dispose(): void {
    this.resizing.disconnect();
    this.patience.set(false);
    this.root.replaceChildren();
  }

  /** A control that goes or hides while it has the focus would take the keys with it. */
  private keepingFocus(redraw: () => void): void {
    const focused = document.activeElement;
    const hadFocus = this.root.contains(focused) && document.hasFocus();
    redraw();
    if (hadFocus && (!focused?.isConnected || focused.closest("[hidden], .behind"))) this.focus();
  }

  private showPage(state: State, before: Page | undefined): void {
    const { page, cause } = state;
    // Not hidden, as it must still tell how wide the text may be.
    this.listing.root.classList.toggle("behind", page?.graph !== undefined);
    this.listing.show(page?.graph ? undefined : page);
    this.pictures.show(state);
    if (!page) return;
    const isSamePlace = page.step === before?.step && page.isResult === before.isResult;
    // Typing redraws the same step, and must leave it where the user has scrolled it.
    if (!isSamePlace || (cause !== "edit" && cause !== "cursor")) this.reveal(page);
    else if (cause === "cursor") this.revealCursor(page);
    if (before && (cause === "edit" || cause === "cursor")) this.link(this.cursor);
  }

  private reveal(page: Page): void {
    const [range] = unpack(page.reveal);
    if (range) this.listing.reveal(range.start.line, range.end.line);
  }

  /** Shows the cursor's function if that is what the step is about, and in any case the cursor's expression. */
  private revealCursor(page: Page): void {
    const [range] = unpack(page.reveal);
    const link = this.linkAtCursor();
    // In the space between two bindings, the expression at the cursor is the whole group.
    const isNarrow =
      link && (page.function ? contains(page.function.source, link.source) : isOneLine(link.source));
    const lines = isNarrow ? link.targets.map(({ start }) => start.line) : [];
    const within = lines.filter((line) => range && range.start.line <= line && line <= range.end.line);
    if (lines.length === 0 || within.length > 0) this.reveal(page);
    const [line] = [...within, ...lines];
    if (line !== undefined && !lines.some((each) => this.listing.isInSight(each)))
      this.listing.reveal(line, line);
  }

  private linkAtCursor(): Link | undefined {
    const { cursor, state } = this;
    const page = state?.busy || state?.problem !== undefined ? undefined : state?.page;
    return page && cursor && linkAt(page, "source", { start: cursor, end: cursor });
  }

  private pickCode(place: Range, go: boolean): void {
    const link = this.state?.page && linkAt(this.state.page, "target", place);
    this.listing.link(link?.targets ?? []);
    this.pick(link?.source, go);
  }

  private pick(source: Range | undefined, go: boolean): void {
    const isCurrent = this.state?.problem === undefined;
    this.listener.picked(isCurrent ? source : undefined, go);
  }

  private resized(): void {
    const width = this.listing.columns();
    if (!width) return;
    this.listener.act({ kind: "width", width });
    if (this.state?.page) this.reveal(this.state.page);
    this.pictures.fit();
    this.offerMore();
  }

  private offerMore(): void {
    const [above, below] = [this.listing.changeBeyond(-1), this.listing.changeBeyond(1)];
    this.keepingFocus(() => this.legend.offerMore(above !== undefined, below !== undefined));
  }

  private showMore(side: -1 | 1): void {
    const line = this.listing.changeBeyond(side);
    if (line !== undefined) this.listing.reveal(line, line);
    this.focus();
  }

  private save(): void {
    const { page, strategy = "source" } = this.state ?? {};
    const [name, svg] = [`closures-${strategy}-${page?.step}.svg`, this.pictures.asFile()];
    if (this.listener.save) this.listener.save(name, svg);
    else download(name, svg, "image/svg+xml");
  }
}

function isOneLine({ start, end }: Range): boolean {
  return start.line === end.line;
}
