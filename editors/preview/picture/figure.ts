// One run's picture, which keeps its layout, scale and scrolling from step to step.

import { element, write } from "../dom";
import type { Closure, Page } from "../wire";
import { drawing } from "./drawing";
import { Layout, type Placed } from "./layout";

// Smaller than this, names cannot be read, and the picture scrolls instead.
const LEAST_SCALE = 0.75;
const SCROLL_MARGIN = 16;

export class Figure {
  private readonly heading = element("figcaption", "");
  // Tab need not stop here: the keys of the whole region walk its boxes, and scroll to each.
  private readonly canvas = element("div", "canvas", { tabindex: "-1" });
  readonly root = element("figure", "", {}, this.heading, this.canvas);
  placed: Placed | undefined;
  title = "";
  private page: Page | undefined;
  private run = "";
  private layout = new Layout();
  private scale = 1;

  /** Says whether the boxes were laid out afresh. */
  show(page: Page | undefined, strategy: string | undefined, isHalf: boolean): boolean {
    const before = this.page;
    this.page = page?.graph && page;
    const run = JSON.stringify([strategy, isHalf]);
    // An id means the same closure only in one text, but most edits leave the graph's shape as it was.
    const isEdited = page?.version !== before?.version;
    const isNewRun = run !== this.run || !before || (isEdited && shapeOf(page) !== shapeOf(before));
    if (isNewRun) this.layout = new Layout();
    this.run = run;
    const verdict = page?.graph?.nodes.some(({ cycle }) => cycle) ? "cycle" : "no cycle";
    this.title = `${strategy ?? "source"}, step ${page?.step}: ${verdict}`;
    write(this.heading, this.title);
    this.draw(Math.abs((page?.step ?? 0) - (before?.step ?? 0)) > 1);
    return this.placed?.isFresh ?? false;
  }

  tidy(): void {
    this.layout = new Layout();
    this.draw(false);
  }

  /** With `showsAll`, it is shrunk as far as it takes. */
  fit(showsAll: boolean): void {
    const { width = 0, height = 0 } = this.placed ?? {};
    const fitting = Math.min(
      1,
      this.canvas.offsetWidth / (width + 1),
      this.canvas.offsetHeight / (height + 1),
    );
    this.scale = showsAll ? fitting : Math.max(LEAST_SCALE, fitting);
    this.applyScale();
  }

  /** Brings a new closure into sight. On `opening`, it puts what the step is about in the middle. */
  scrollToSubject(opening: boolean): void {
    const inner = opening ? this.subject() : this.canvas.querySelector(".new")?.getBoundingClientRect();
    if (!inner) return;
    // `scrollIntoView` would also scroll the page around the panel.
    const outer = this.canvas.getBoundingClientRect();
    const by = (start: number, size: number, room: number) => {
      if (opening) return start + (size - room) / 2;
      return start < 0
        ? start - SCROLL_MARGIN
        : start + size > room
          ? start + size - room + SCROLL_MARGIN
          : 0;
    };
    this.canvas.scrollBy(
      by(inner.left - outer.left, inner.width, this.canvas.clientWidth),
      by(inner.top - outer.top, inner.height, this.canvas.clientHeight),
    );
  }

  closureOf(box: Element): Closure | undefined {
    const id = this.canvas.contains(box) && box.getAttribute("data-id");
    return this.page?.graph?.nodes.find((closure) => closure.id === id);
  }

  /** Where the closures that the caption names are, if they fit in together; or else the likeliest one. */
  private subject(): DOMRect | undefined {
    const code = this.page?.caption.filter((_, number) => number % 2) ?? [];
    const named = Array.from(this.canvas.querySelectorAll(".closure"))
      .filter((box) => code.includes(this.closureOf(box)?.label ?? ""))
      .map((box) => box.getBoundingClientRect());
    const [left, top] = [Math.min(...named.map(({ x }) => x)), Math.min(...named.map(({ y }) => y))];
    const width = Math.max(...named.map(({ right }) => right)) - left;
    const height = Math.max(...named.map(({ bottom }) => bottom)) - top;
    if (named.length > 0 && width <= this.canvas.clientWidth && height <= this.canvas.clientHeight)
      return new DOMRect(left, top, width, height);
    const likeliest = [".new", ".closure.cycle", ".closure.generated", ".closure:last-child"];
    const box = likeliest.map((selector) => this.canvas.querySelector(selector)).find(Boolean);
    return named[0] ?? box?.getBoundingClientRect();
  }

  private draw(isJump: boolean): void {
    const graph = this.page?.graph;
    const { scrollLeft, scrollTop, offsetWidth: width, offsetHeight: height } = this.canvas;
    this.placed = graph && this.layout.place(graph, { width, height }, isJump);
    this.canvas.replaceChildren(
      this.placed?.boxes.length
        ? drawing(this.placed)
        : element("p", "", {}, "No closure is alive at this step."),
    );
    this.applyScale();
    this.canvas.scrollTo(scrollLeft, scrollTop);
  }

  private applyScale(): void {
    const picture = this.canvas.querySelector("svg");
    picture?.setAttribute("width", String((this.placed?.width ?? 0) * this.scale));
    picture?.setAttribute("height", String((this.placed?.height ?? 0) * this.scale));
  }
}

function shapeOf(page: Page | undefined): string {
  const { nodes = [], edges = [] } = page?.graph ?? {};
  return JSON.stringify([nodes.map(({ id }) => id), edges.map(({ from, to }) => [from, to])]);
}
