// The stepper's buttons and keys. The server says which views and moves there are; here is how they look.

import { element, icon } from "./dom";
import { type Action, canMove, isRun, type State, viewOf } from "./stepper";
import { END, type ViewInfo } from "./wire";

interface Look {
  name: string;
  keys: string[];
  outline?: string;
  label?: string;
}

// prettier-ignore
const LOOKS: Record<string, Look> = {
  first: { name: "First step", keys: ["Home"], outline: "M4 3v10M12 3 7 8l5 5" },
  previousGroup: { name: "Previous group", keys: ["{"], outline: "M8 3 3 8l5 5M13 3 8 8l5 5" },
  previous: { name: "Previous step", keys: ["[", "ArrowLeft"], outline: "M10 3 5 8l5 5", label: "Back" },
  next: { name: "Next step", keys: ["]", "ArrowRight"], outline: "m6 3 5 5-5 5", label: "Step" },
  nextGroup: { name: "Next group", keys: ["}"], outline: "m3 3 5 5-5 5M8 3l5 5-5 5", label: "Next group" },
  over: { name: "Step over this call", keys: ["}", "o"], outline: "M2 9a6 6 0 0 1 11.5-2M14 3v4.5H9.5M8 12v1", label: "Over" },
  cursor: { name: "Run to the cursor in the source", keys: ["c"], outline: "M1 8h7M5 5l3 3-3 3M10 3h4M10 13h4M12 3v10", label: "To cursor" },
  last: { name: "To the end", keys: ["End"], outline: "M12 3v10M4 3l5 5-5 5" },
};

export class Controls {
  readonly views = element("div", "views", { role: "group", "aria-label": "View" });
  readonly moves = element("div", "moves", { role: "group", "aria-label": "Steps" });
  private viewButtons = new Map<string, HTMLElement>();
  private moveButtons = new Map<string, HTMLElement>();
  private readonly slider = element("input", "", { type: "range", min: "0", "aria-label": "Step" });
  private readonly strategy = element("select", "", { "aria-label": "Run" });
  private readonly skipDull = element("input", "", { type: "checkbox" });
  private readonly compare = element("input", "", { type: "checkbox" });
  private readonly strategyLabel = element("label", "", {}, "Run ", this.strategy);
  private readonly compareLabel = element(
    "label",
    "",
    { title: "The source's closures beside a strategy's (b)" },
    this.compare,
    " Side by side",
  );
  readonly options = element(
    "div",
    "options",
    {},
    this.strategyLabel,
    element(
      "label",
      "",
      { title: "Arithmetic and generated wrappers (s)" },
      this.skipDull,
      " Skip dull steps",
    ),
    this.compareLabel,
  );

  constructor(private readonly send: (action: Action) => void) {
    this.slider.addEventListener("input", () => {
      const { value, max } = this.slider;
      send({ kind: "step", step: value === max ? END : Number(value) });
    });
    this.strategy.addEventListener("change", () =>
      send({ kind: "strategy", strategy: this.strategy.value || undefined }),
    );
    this.skipDull.addEventListener("change", () =>
      send({ kind: "skipDull", skipDull: this.skipDull.checked }),
    );
    this.compare.addEventListener("change", () => send({ kind: "compare", compare: this.compare.checked }));
  }

  show(state: State): void {
    const { page, views } = state;
    const view = viewOf(state);
    this.offerViews(views);
    this.offerMoves(view?.moves ?? []);
    this.offerStrategies(view?.strategies ?? []);
    for (const [name, button] of this.viewButtons)
      button.setAttribute("aria-pressed", String(name === state.view));
    // Not `disabled`, which would take the focus away, and the keys with it.
    for (const [move, button] of this.moveButtons)
      button.setAttribute("aria-disabled", String(!canMove(state, move)));
    this.slider.hidden = isRun(state) || !page?.stepCount;
    if (!state.busy && page?.stepCount) {
      this.slider.max = String(page.stepCount + 1);
      this.slider.value = page.isResult ? this.slider.max : String(page.step);
      this.slider.setAttribute("aria-valuetext", page.heading);
    }
    this.options.hidden = !isRun(state);
    this.strategy.value = state.strategy ?? "";
    this.skipDull.checked = state.skipDull;
    this.compare.checked = state.compare ?? false;
    this.compareLabel.hidden = !page?.graph && !state.compare;
  }

  keyPressed(event: KeyboardEvent): void {
    // Many keyboards make a bracket with AltGr or Option, which must not hide it.
    const isBracket = "[]{}".includes(event.key);
    if (event.metaKey || (isBracket ? event.ctrlKey && !event.altKey : event.ctrlKey || event.altKey)) return;
    if (!isBracket && (event.target === this.slider || event.target === this.strategy)) return;
    const move = [...this.moveButtons.keys()].find((name) => LOOKS[name]?.keys.includes(event.key));
    if (move) this.send({ kind: "move", move });
    else if (event.key === "s" && !this.options.hidden) this.skipDull.click();
    else if (event.key === "b" && !this.options.hidden && !this.compareLabel.hidden) this.compare.click();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private offerViews(views: ViewInfo[]): void {
    if (
      areSame(
        [...this.viewButtons.keys()],
        views.map(({ name }) => name),
      )
    )
      return;
    this.viewButtons = new Map();
    for (const { name, description } of views) {
      const button = element("button", "", { type: "button", title: description }, name);
      button.addEventListener("click", () => this.send({ kind: "view", view: name }));
      this.viewButtons.set(name, button);
    }
    this.views.replaceChildren(...this.viewButtons.values());
  }

  private offerMoves(moves: string[]): void {
    if (areSame([...this.moveButtons.keys()], moves)) return;
    this.moveButtons = new Map(moves.map((move) => [move, this.moveButton(move)]));
    this.moves.replaceChildren(...this.moveButtons.values(), this.slider);
  }

  private moveButton(move: string): HTMLElement {
    const { name, keys, outline, label } = LOOKS[move] ?? { name: move, keys: [], label: move };
    const title = keys[0] ? `${name} (${keys[0]})` : name;
    const button = element("button", "", { type: "button", title, "data-move": move });
    if (outline) button.append(icon(outline));
    if (label) button.append(element("span", "", {}, label));
    else button.setAttribute("aria-label", name);
    button.addEventListener("click", () => this.send({ kind: "move", move }));
    return button;
  }

  private offerStrategies(strategies: string[]): void {
    this.strategyLabel.hidden = strategies.length === 0;
    if (
      areSame(
        Array.from(this.strategy.options, ({ value }) => value),
        ["", ...strategies],
      )
    )
      return;
    const options = strategies.map((name) => new Option(`desugared by ${name}`, name));
    this.strategy.replaceChildren(new Option("the source", ""), ...options);
  }
}

function areSame(first: string[], second: string[]): boolean {
  return first.length === second.length && first.every((name, number) => name === second[number]);
}
