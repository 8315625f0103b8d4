// The strip under a step: what its colours mean, the keys, and the way to changes that are out of sight.

import { element, write } from "./dom";
import { isRun, type State } from "./stepper";

const KEYS = `] [  step on and back
↓ ↑  walk the lines or boxes
Shift+→ ←  walk the names, and read their notes
Enter  go to the source, or open a fold`;

export class Legend {
  private readonly own = element("span", "name", {}, "your code");
  private readonly changed = element("span", "changed");
  private readonly cycle = element("span", "cycle", {}, "↺ cycle");
  private readonly above = element("button", "more above", { type: "button", hidden: "" }, "↑ More above");
  private readonly below = element(
    "button",
    "more below",
    { type: "button", hidden: "" },
    "↓ More changes below",
  );
  private readonly save = element("button", "save", { type: "button" }, "Save as SVG");
  private readonly tidy = element(
    "button",
    "tidy",
    { type: "button", title: "Lay the boxes out afresh" },
    "Tidy",
  );
  private readonly all = element(
    "button",
    "all",
    { type: "button", "aria-pressed": "false", title: "Shrink the picture until all of it is in sight" },
    "Fit",
  );
  readonly root: HTMLElement;

  constructor(pressed: {
    more(side: -1 | 1): void;
    showAll(showsAll: boolean): void;
    tidy(): void;
    save(): void;
  }) {
    const key = (name: string) => element("kbd", "", {}, name);
    const keys = [key("["), key("]"), " step ", key("↓"), key("⇧→"), " inspect ", key("↵"), " source"];
    const hints = element(
      "div",
      "hints",
      {},
      this.changed,
      this.cycle,
      element("span", "generated", {}, "generated"),
      this.own,
      element("span", "keys", { title: KEYS }, ...keys),
    );
    this.root = element("div", "legend", {}, hints, this.above, this.below, this.all, this.tidy, this.save);
    this.above.addEventListener("click", () => pressed.more(-1));
    this.below.addEventListener("click", () => pressed.more(1));
    this.all.addEventListener("click", () => {
      const showsAll = this.all.getAttribute("aria-pressed") !== "true";
      this.all.setAttribute("aria-pressed", String(showsAll));
      pressed.showAll(showsAll);
    });
    this.tidy.addEventListener("click", () => pressed.tidy());
    this.save.addEventListener("click", () => pressed.save());
  }

  show(state: State): void {
    const isPicture = state.page?.graph !== undefined;
    const redex = state.page?.rule === "error" ? "fails here" : "reduced next";
    write(this.changed, isPicture ? "just made" : isRun(state) ? redex : "changed");
    this.changed.hidden = !state.page?.changed.length || state.page.isResult;
    this.own.hidden = isPicture;
    for (const part of [this.cycle, this.all, this.tidy, this.save]) part.hidden = !isPicture;
  }

  offerMore(above: boolean, below: boolean): void {
    this.above.hidden = !above;
    this.below.hidden = !below;
  }
}
