// The stepper's buttons and keys.

import { element, icon } from "./dom";
import { type Action, canMove, type Move, showsResult, type State } from "./stepper";
import { END, isStrategy, STRATEGIES, type View, VIEWS } from "./wire";

interface Control {
  move: Move;
  name: string;
  keys: string[];
  outline: string;
  label?: string;
  only?: "evaluation" | "transformation";
}

// prettier-ignore
const CONTROLS: Control[] = [
  { move: "first", name: "First step", keys: ["Home"], outline: "M4 3v10M12 3 7 8l5 5" },
  { move: "previousGroup", name: "Previous group", keys: ["{"], outline: "M8 3 3 8l5 5M13 3 8 8l5 5", only: "transformation" },
  { move: "previous", name: "Previous step", keys: ["[", "ArrowLeft"], outline: "M10 3 5 8l5 5", label: "Back" },
  { move: "next", name: "Next step", keys: ["]", "ArrowRight"], outline: "m6 3 5 5-5 5", label: "Step" },
  { move: "nextGroup", name: "Next group", keys: ["}"], outline: "m3 3 5 5-5 5M8 3l5 5-5 5", label: "Next group", only: "transformation" },
  { move: "over", name: "Step over this call", keys: ["}", "o"], outline: "M2 9a6 6 0 0 1 11.5-2M14 3v4.5H9.5M8 12v1", label: "Over", only: "evaluation" },
  { move: "cursor", name: "Run to the cursor in the source", keys: ["c"], outline: "M1 8h7M5 5l3 3-3 3M10 3h4M10 13h4M12 3v10", label: "To cursor", only: "evaluation" },
  { move: "last", name: "To the end", keys: ["End"], outline: "M12 3v10M4 3l5 5-5 5" },
];

export class Controls {
  readonly views = element("div", "views", { role: "group", "aria-label": "View" });
  readonly moves = element("div", "moves", { role: "group", "aria-label": "Steps" });
  private readonly viewButtons = new Map<View, HTMLElement>();
  private readonly moveButtons = new Map<Control, HTMLElement>();
  private readonly slider = element("input", "", { type: "range", min: "0", "aria-label": "Step" });
  private readonly strategy = element("select", "", { "aria-label": "Run" }, new Option("the source", ""));
  private readonly skipDull = element("input", "", { type: "checkbox" });
  readonly options = element(
    "div",
    "options",
    {},
    element("label", "", {}, "Run ", this.strategy),
    element(
      "label",
      "",
      { title: "Arithmetic and generated wrappers (s)" },
      this.skipDull,
      " Skip dull steps",
    ),
  );

  constructor(private readonly send: (action: Action) => void) {
    for (const view of Object.keys(VIEWS) as View[]) {
      const button = this.views.appendChild(
        element("button", "", { type: "button", title: VIEWS[view] }, view),
      );
      button.addEventListener("click", () => send({ kind: "view", view }));
      this.viewButtons.set(view, button);
    }
    for (const control of CONTROLS) {
      const { move, name, keys, outline, label } = control;
      const attributes = { type: "button", title: `${name} (${keys[0] ?? ""})`, "data-move": move };
      const button = this.moves.appendChild(element("button", "", attributes, icon(outline)));
      if (label) button.append(element("span", "", {}, label));
      else button.setAttribute("aria-label", name);
      button.addEventListener("click", () => this.press(control));
      this.moveButtons.set(control, button);
    }
    this.moves.append(this.slider);
    this.slider.addEventListener("input", () => {
      const { value, max } = this.slider;
      send({ kind: "step", step: value === max ? END : Number(value) });
    });
    this.strategy.append(...STRATEGIES.map((name) => new Option(`desugared by ${name}`, name)));
    this.strategy.addEventListener("change", () => {
      const { value } = this.strategy;
      send({ kind: "strategy", strategy: isStrategy(value) ? value : undefined });
    });
    this.skipDull.addEventListener("change", () =>
      send({ kind: "skipDull", skipDull: this.skipDull.checked }),
    );
  }

  show(state: State): void {
    const { view, page } = state;
    const evaluating = view === "evaluation";
    for (const [name, button] of this.viewButtons) button.setAttribute("aria-pressed", String(name === view));
    for (const [{ move, only }, button] of this.moveButtons) {
      button.hidden = only === (evaluating ? "transformation" : "evaluation");
      // Not `disabled`, which would take the focus away, and the keys with it.
      button.setAttribute("aria-disabled", String(!canMove(state, move)));
    }
    this.slider.hidden = evaluating || !page?.stepCount;
    if (!state.busy && page?.stepCount) {
      this.slider.max = String(page.stepCount + 1);
      this.slider.value = state.step === END ? this.slider.max : String(state.step);
      this.slider.setAttribute("aria-valuetext", showsResult(state) ? "Result" : `Step ${page.step}`);
    }
    this.options.hidden = !evaluating;
    this.strategy.value = state.strategy ?? "";
    this.skipDull.checked = state.skipDull;
  }

  keyPressed(event: KeyboardEvent): void {
    // Many keyboards make a bracket with AltGr or Option, which must not hide it.
    const isBracket = "[]{}".includes(event.key);
    if (event.metaKey || (isBracket ? event.ctrlKey && !event.altKey : event.ctrlKey || event.altKey)) return;
    if (!isBracket && (event.target === this.slider || event.target === this.strategy)) return;
    const found = [...this.moveButtons].find(([{ keys }, { hidden }]) => !hidden && keys.includes(event.key));
    if (found) this.send({ kind: "move", move: found[0].move });
    else if (event.key === "s" && !this.options.hidden) this.skipDull.click();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private press(control: Control): void {
    if (this.moveButtons.get(control)?.getAttribute("aria-disabled") !== "true")
      this.send({ kind: "move", move: control.move });
  }
}
