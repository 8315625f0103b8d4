// What stands over a step: its title, its sentences, its value, and why it may be out of date.

import { element, piecesOf, withCode, write } from "./dom";
import { Patience } from "./patience";
import { isRun, type State } from "./stepper";

export class Caption {
  private readonly count = element("span", "count");
  private readonly rule = element("strong", "rule");
  private readonly cost = element("span", "cost", { title: "What this costs to run, against the source" });
  private readonly value = element("span", "value", { title: "What this step gives when it is run" });
  private readonly waiting = element("span", "waiting", {}, "Working it out…");
  private readonly explanation = element("p", "explanation");
  private readonly valuePatience = new Patience(this.value);
  readonly problem = element("p", "problem", { role: "status" });
  readonly root = element(
    "div",
    "caption",
    { "aria-live": "polite" },
    element("div", "heading", {}, this.count, this.rule, this.cost, this.value, this.waiting),
    this.explanation,
  );

  show(state: State): void {
    const { page, problem, value } = state;
    const [, count, rule = page?.heading] = /^(.*?\d): (.*)$/s.exec(page?.heading ?? "") ?? [];
    write(this.count, count);
    write(this.rule, rule);
    writeProse(this.explanation, page?.caption ?? []);

    const hasValue = page && !page.graph && !isRun(state) && problem === undefined && value !== "";
    const prefix = /^(error|no value)/.test(value ?? "") ? "" : "value: ";
    write(this.value, hasValue ? `${prefix}${value ?? "…"}` : "");
    write(this.cost, hasValue ? state.cost : "");
    this.valuePatience.set(Boolean(hasValue) && value === undefined);

    const said = problem && page ? `${problem.replace(/\.?$/, ".")} This is the last good text.` : problem;
    writeProse(this.problem, piecesOf(said ?? ""));
    this.problem.classList.toggle("calm", state.isEmpty ?? false);
  }
}

/** Leaves equal text alone, or a screen reader would say it again. */
function writeProse(target: Element, pieces: string[]): void {
  if (target.textContent !== pieces.join("")) target.replaceChildren(...withCode(pieces));
}
