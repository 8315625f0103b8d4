// The closures of a step as a picture, or as two: the source's beside a strategy's.

import { element, write } from "../dom";
import type { State } from "../stepper";
import type { Range } from "../wire";
import { fileOf } from "./drawing";
import { Figure } from "./figure";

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
  private showsAll = false;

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
    const isFresh = [this.source.show(beside, undefined, true), this.chosen.show(page, strategy, !!beside)];
    if (isFresh.includes(true) || this.showsAll) this.fit();
    for (const figure of this.figures()) figure.scrollToSubject(isFresh.includes(true));
  }

  /** Not done from step to step, where it would move every box. */
  fit(): void {
    for (const { root, placed } of this.figures())
      root.style.flexGrow = String(Math.min(Math.max(placed?.width ?? 0, 250), 450));
    for (const figure of this.figures()) figure.fit(this.showsAll);
  }

  showAll(showsAll: boolean): void {
    this.showsAll = showsAll;
    this.fit();
    for (const figure of this.figures()) figure.scrollToSubject(true);
  }

  tidy(): void {
    for (const figure of this.figures()) figure.tidy();
    this.showAll(this.showsAll);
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
      const isNear = arrow.closest("svg") === picture;
      arrow.classList.toggle("stressed", isNear && isOwn);
      arrow.classList.toggle("faint", isNear && !isOwn);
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
