// The stepper as HTML: controls and a caption that stay put, over the text that scrolls. Its look is panel.css.

import { Controls } from "./controls";
import { element } from "./dom";
import { Listing } from "./listing";
import { type Action, showsResult, type State } from "./stepper";
import { linkAt, type Position, type Range, VIEWS } from "./wire";

export interface PanelListener {
  act(action: Action): void;
  /** The user clicked code; `source` is where it came from. */
  picked(source: Range | undefined): void;
}

const RESIZE_PAUSE_MS = 100;

export class Panel {
  private readonly controls: Controls;
  private readonly listing = new Listing((place) => this.pick(place));
  private readonly count = element("span", "count");
  private readonly rule = element("strong", "rule");
  private readonly value = element("span", "value", { title: "What this step gives when it is run" });
  private readonly explanation = element("p", "explanation");
  private readonly problem = element("p", "problem", { role: "status" });
  private readonly more = element("button", "more", { type: "button", hidden: "" }, "↓ More changes below");
  private readonly changedKey = element("span", "changed");
  private readonly skipKey = element("span", "");
  private readonly resizing: ResizeObserver;
  private state: State | undefined;
  private drawn = { place: "", result: false };

  /** `root` needs a height of its own. The first thing that `listener` hears is the width. */
  constructor(
    private readonly root: HTMLElement,
    private readonly listener: PanelListener,
  ) {
    this.controls = new Controls((action) => listener.act(action));
    const heading = element("div", "heading", {}, this.count, this.rule, this.value);
    const caption = element("div", "caption", { "aria-live": "polite" }, heading, this.explanation);
    const { views, moves, options } = this.controls;
    const key = (name: string) => element("kbd", "", {}, name);
    const legend = [
      element("span", "name", {}, "your code"),
      element("span", "generated", {}, "generated"),
      this.changedKey,
      element("span", "keys", {}, key("["), " back ", key("]"), " step ", key("}"), this.skipKey),
    ];
    root.classList.add("lanthorn-stepper");
    root.replaceChildren(
      element("div", "top", {}, views, moves, options, caption, this.problem),
      this.listing.root,
      element("div", "legend", {}, this.more, ...legend),
    );
    root.addEventListener("keydown", (event) => this.controls.keyPressed(event));
    this.listing.root.addEventListener("scroll", () => this.offerMore());
    this.more.addEventListener("click", () => {
      const line = this.listing.changeBelow();
      if (line !== undefined) this.listing.reveal(line, line);
      this.focus();
    });

    let pause: ReturnType<typeof setTimeout> | undefined;
    this.resizing = new ResizeObserver(() => {
      clearTimeout(pause);
      pause = setTimeout(() => this.resized(), this.state?.page ? RESIZE_PAUSE_MS : 0);
    });
    this.resizing.observe(this.listing.root);
  }

  show(state: State): void {
    const { page, problem } = state;
    const isNewPage = page !== this.state?.page;
    this.state = state;
    this.root.dataset.view = page?.view ?? state.view;
    this.root.classList.toggle("out-of-date", problem !== undefined);
    this.root.setAttribute("aria-busy", String(state.busy));
    this.controls.show(state);
    write(
      this.problem,
      problem && page ? `${problem.replace(/\.?$/, ".")} This is the last good text.` : problem,
    );
    write(this.value, valueLabel(state));
    if (!isNewPage) return;

    const result = showsResult(state);
    this.showCaption(state, result);
    this.listing.show(page, !result);
    // Typing redraws the same step, and must leave it where the user has scrolled it.
    const place = `${page?.view} ${page?.step}`;
    if (result ? !this.drawn.result : this.drawn.result || place !== this.drawn.place)
      this.listing.revealChange();
    this.drawn = { place, result };
    this.offerMore();
  }

  /** Marks what stands for the expression at the source's cursor, and returns that expression. */
  link(cursor: Position | undefined, scroll = true): Range | undefined {
    const page = this.state?.page;
    const link = page && cursor && linkAt(page, "source", { start: cursor, end: cursor });
    this.listing.link(link?.targets ?? [], scroll);
    return link?.source;
  }

  focus(): void {
    this.listing.root.focus({ preventScroll: true });
  }

  dispose(): void {
    this.resizing.disconnect();
    this.root.replaceChildren();
  }

  private showCaption({ page }: State, result: boolean): void {
    const total = page?.stepCount ? ` of ${page.stepCount}` : "";
    const steps = page?.stepCount === 1 ? "the one step" : `the ${page?.stepCount} steps`;
    write(this.count, result || !page || page.stepCount === 0 ? "" : `Step ${page.step}${total}`);
    write(this.rule, result ? "Result" : page?.rule);
    write(
      this.explanation,
      page && result
        ? `${VIEWS[page.view]} Press Step to walk through ${steps} that led here.`
        : page?.explanation,
    );
    const redex = page?.rule === "error" ? "fails here" : "reduced next";
    write(this.changedKey, page?.view === "evaluation" ? redex : "changed by this step");
    write(this.skipKey, page?.view === "evaluation" ? " over" : " next group");
  }

  private pick(place: Range): void {
    const { page, problem } = this.state ?? {};
    const link = page && problem === undefined ? linkAt(page, "target", place) : undefined;
    this.listing.link(link?.targets ?? [], false);
    this.listener.picked(link?.source);
  }

  private resized(): void {
    const width = this.listing.columns();
    if (width) this.listener.act({ kind: "width", width });
    this.offerMore();
  }

  private offerMore(): void {
    this.more.hidden = this.listing.changeBelow() === undefined;
  }
}

function valueLabel({ page, value, problem }: State): string {
  if (!page || page.view === "evaluation" || problem !== undefined || value === "") return "";
  return `${/^(error|no value)/.test(value ?? "") ? "" : "value: "}${value ?? "…"}`;
}

/** Leaves equal text alone, or a screen reader would say it again. */
function write(target: HTMLElement, text = ""): void {
  if (target.textContent !== text) target.textContent = text;
}
