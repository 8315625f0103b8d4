// The closures of a step as a picture, or as two: the source's beside a strategy's.

import { element, write } from "../dom";
import type { State } from "../stepper";
import type { Closure, Page, Range } from "../wire";
import { drawing, fileOf } from "./drawing";
import { Layout, type Placed } from "./layout";

// Smaller than this, names cannot be read, and the picture scrolls instead.
const LEAST_SCALE = 0.75;

export class Pictures {
  private readonly source = new Figure();
  private readonly chosen = new Figure();
  private readonly said = element("span", "unseen", { role: "status" });
  readonly root = element(
    "div",
    "pictures",
    { tabindex: "0", role: "region", "aria-label": "This step's closures", hidden: "" },
    this.source.root,
    this.chosen.root,
    this.said,
  );
  private current: Element | undefined;

  constructor(private readonly picked: (source: Range, go: boolean) => void) {
    const boxAt = ({ target }: Event) => (target as Element).closest(".closure") ?? undefined;
    this.root.addEventListener("click", (event) => this.pick(boxAt(event), event.detail > 1));
    this.root.addEventListener("mouseover", (event) => this.stress(boxAt(event) ?? this.current));
    this.root.addEventListener("mouseleave", () => this.stress(this.current));
    this.root.addEventListener("keydown", (event) => this.keyPressed(event));
  }

  show({ page, beside, strategy }: State): void {
    this.root.hidden = !page?.graph;
    this.root.classList.toggle("two", beside !== undefined);
    this.source.root.hidden = !beside;
    this.current = undefined;
    this.source.show(beside, undefined);
    this.chosen.show(page, strategy);
  }

  fit(): void {
    for (const figure of this.figures()) figure.fit();
  }

  tidy(): void {
    for (const figure of this.figures()) figure.tidy();
  }

  asFile(): string {
    return fileOf(this.figures().flatMap(({ title, placed }) => (placed ? { title, placed } : [])));
  }

  private figures(): Figure[] {
    return [this.source, this.chosen];
  }

  private pick(box: Element | undefined, go: boolean): void {
    this.current?.classList.remove("current");
    this.current = box;
    this.stress(box);
    const closure = box && this.figures().flatMap((figure) => figure.closureOf(box) ?? [])[0];
    if (!closure) return;
    box.classList.add("current");
    write(this.said, box.getAttribute("aria-label") ?? "");
    this.picked(closure.source, go);
  }

  /** Brings out one box's own arrows from among the rest. */
  private stress(box: Element | undefined): void {
    const [id, picture] = [box?.getAttribute("data-id"), box?.closest("svg")];
    for (const arrow of this.root.querySelectorAll<SVGElement>(".arrow")) {
      const isOwn = arrow.dataset.from === id || arrow.dataset.to === id;
      arrow.classList.toggle("faint", arrow.closest("svg") === picture && !isOwn);
    }
  }

  private keyPressed(event: KeyboardEvent): void {
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    const keys = ["ArrowDown", "ArrowUp", ...(event.shiftKey ? ["ArrowRight", "ArrowLeft"] : [])];
    if (keys.includes(event.key)) {
      const boxes = Array.from(this.root.querySelectorAll(".closure"));
      if (keys.indexOf(event.key) % 2) boxes.reverse();
      const next = boxes[((this.current ? boxes.indexOf(this.current) : -1) + 1) % boxes.length];
      next?.scrollIntoView({ block: "nearest", inline: "nearest" });
      this.pick(next, false);
    } else if (event.key === "Enter" && this.current) this.pick(this.current, true);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}

class Figure {
  private readonly heading = element("figcaption", "");
  // Tab must not stop here: the keys of the whole region walk its boxes, and scroll to each.
  private readonly canvas = element("div", "canvas", { tabindex: "-1" });
  readonly root = element("figure", "", {}, this.heading, this.canvas);
  placed: Placed | undefined;
  title = "";
  private page: Page | undefined;
  private run = "";
  private layout = new Layout();
  private scale = 1;

  show(page: Page | undefined, strategy: string | undefined): void {
    const before = this.page;
    this.page = page?.graph && page;
    // An id means the same closure only within one run of one text.
    const run = JSON.stringify([page?.version, page?.source, strategy, this.root.parentElement?.className]);
    if (run !== this.run) this.layout = new Layout();
    const isNewRun = run !== this.run;
    this.run = run;
    const verdict = page?.graph?.nodes.some(({ cycle }) => cycle) ? "↺ cycle" : "no cycle";
    this.title = `${strategy ?? "source"}, step ${page?.step}: ${verdict}`;
    write(this.heading, this.title);
    const isJump = Math.abs((page?.step ?? 0) - (before?.step ?? 0)) > 1;
    this.draw(isNewRun, isJump);
  }

  tidy(): void {
    this.layout = new Layout();
    this.draw(true, false);
  }

  /** Not done from step to step, where it would move every box. */
  fit(): void {
    const { width = 0, height = 0 } = this.placed ?? {};
    const { clientWidth, clientHeight } = this.canvas;
    this.scale = Math.max(LEAST_SCALE, Math.min(1, clientWidth / (width + 1), clientHeight / (height + 1)));
    this.applyScale();
  }

  closureOf(box: Element): Closure | undefined {
    const id = this.canvas.contains(box) && box.getAttribute("data-id");
    return this.page?.graph?.nodes.find((closure) => closure.id === id);
  }

  private draw(shouldFit: boolean, isJump: boolean): void {
    const graph = this.page?.graph;
    const room = { width: this.canvas.clientWidth, height: this.canvas.clientHeight };
    this.placed = graph && this.layout.place(graph, room, isJump);
    if (!this.placed?.boxes.length) {
      this.canvas.replaceChildren(element("p", "", {}, "No closure is alive at this step."));
      return;
    }
    const { scrollLeft, scrollTop } = this.canvas;
    this.canvas.replaceChildren(drawing(this.placed));
    if (shouldFit) this.fit();
    else this.applyScale();
    this.canvas.scrollTo(scrollLeft, scrollTop);
    const subject =
      this.canvas.querySelector(".new") ?? (shouldFit && this.canvas.querySelector(".closure.cycle"));
    if (subject) this.scrollTo(subject);
  }

  private applyScale(): void {
    const picture = this.canvas.querySelector("svg");
    picture?.setAttribute("width", String((this.placed?.width ?? 0) * this.scale));
    picture?.setAttribute("height", String((this.placed?.height ?? 0) * this.scale));
  }

  /** `scrollIntoView` would also scroll the page around the panel. */
  private scrollTo(box: Element): void {
    const [inner, outer] = [box.getBoundingClientRect(), this.canvas.getBoundingClientRect()];
    const by = (start: number, size: number, room: number) =>
      start < 0 ? start - 16 : start + size > room ? start + size - room + 16 : 0;
    this.canvas.scrollBy(
      by(inner.left - outer.left, inner.width, this.canvas.clientWidth),
      by(inner.top - outer.top, inner.height, this.canvas.clientHeight),
    );
  }
}
