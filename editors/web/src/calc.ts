// The calc tab: a lambda or let term, and its derivation by `lanthorn/calc`.

import { element } from "../../preview/dom";
import type { Connection } from "./connection";
import { messageOf, part, prose } from "./page";
import { preferences } from "./storage";

const OPERATIONS = {
  "de-let": "turn lets into abstractions",
  "de-lambda": "turn abstractions into lets",
  lift: "lift each function to the top",
  sink: "move definitions in to their uses",
  "drop-params": "remove needless parameters",
  drop: "de-let, sink, then drop-params",
  reduce: "reduce to normal form",
};
const SWITCHES = ["letters", "named", "keepParams"] as const;

type Question = { operation: string; term: string } & Partial<Record<(typeof SWITCHES)[number], boolean>>;

const EXAMPLES: Record<string, Question> = {
  "Recursion by self-application": { operation: "de-let", term: "let x f = f (x f) in x" },
  "Y as a let": { operation: "de-lambda", term: "λf.(λx.f (x x)) (λx.f (x x))" },
  "Lifting Y": { operation: "lift", term: "λf.(λx.f (x x)) (λx.f (x x))" },
  "Dropping Y again": { operation: "drop", term: "let p f x = f (x x) and q p f = (p f) (p f) in q p" },
  "S K K is the identity": { operation: "reduce", term: "(λxyz.xz(yz))(λxy.x)(λxy.x)", letters: true },
  "Two plus one": { operation: "reduce", term: "(λm,n,f,x.m f (n f x)) (λf,x.f (f x)) (λf,x.f x)" },
};

/** `pieces` is a text, unmarked and marked by turns. */
interface Derivation {
  rows: { number: string; rule: string; pieces: string[] }[];
  problems: { severity: string; message: string; hint: string; pieces: string[] }[];
}

const TYPING_PAUSE_MS = 150;

export class Calc {
  private readonly form = part("calc-form", HTMLFormElement);
  private readonly term = part("term", HTMLTextAreaElement);
  private readonly operation = this.form.elements.namedItem("operation") as HTMLSelectElement;
  private readonly examples = part("calc-examples", HTMLSelectElement);
  private asking = new AbortController();
  private pause: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly connection: Connection) {
    this.operation.append(
      ...Object.entries(OPERATIONS).map(([name, does]) => new Option(`${name}: ${does}`, name)),
    );
    this.examples.append(
      ...Object.keys(EXAMPLES).map((name) => new Option(name)),
      new Option("Your term", ""),
    );
    this.examples.addEventListener("change", () => this.choose());
    this.form.addEventListener("submit", (event) => event.preventDefault());
    this.form.addEventListener("input", ({ target }) => this.edited(target === this.term));
    if (preferences.get("calc")) this.examples.value = "";
    this.choose();
  }

  private switch(name: string): HTMLInputElement {
    return this.form.elements.namedItem(name) as HTMLInputElement;
  }

  private question(): Question {
    const switches = Object.fromEntries(SWITCHES.map((name) => [name, this.switch(name).checked]));
    return { operation: this.operation.value, term: this.term.value, ...switches };
  }

  private choose(): void {
    const question = EXAMPLES[this.examples.value] ?? preferences.getFields("calc");
    this.term.value = typeof question.term === "string" ? question.term : "";
    this.operation.value = String(question.operation);
    if (!this.operation.value) this.operation.selectedIndex = 0;
    for (const name of SWITCHES) this.switch(name).checked = question[name] === true;
    void this.ask();
  }

  private edited(isTyping: boolean): void {
    // Trying another operation on an example must not replace the user's own term.
    if (isTyping) this.examples.value = "";
    if (!this.examples.value) preferences.set("calc", JSON.stringify(this.question()));
    clearTimeout(this.pause);
    this.pause = setTimeout(() => void this.ask(), isTyping ? TYPING_PAUSE_MS : 0);
  }

  private async ask(): Promise<void> {
    this.asking.abort();
    const { signal } = (this.asking = new AbortController());
    this.form.dataset.operation = this.operation.value;
    part("calc").setAttribute("aria-busy", "true");
    const derivation = await this.connection.request("lanthorn/calc", this.question(), signal).then(
      (answer) => answer as Derivation,
      (error: unknown) => ({
        rows: [],
        problems: [{ severity: "error", message: messageOf(error), hint: "", pieces: [] }],
      }),
    );
    if (!signal.aborted) show(derivation);
  }
}

function show({ rows, problems }: Derivation): void {
  part("calc").setAttribute("aria-busy", "false");
  part("calc-problems").replaceChildren(
    ...problems.map(({ severity, message, hint, pieces }) => {
      const parts = [
        element("strong", "", {}, ...prose(message.replace(/^[a-z]/, (first) => first.toUpperCase()))),
        marked(pieces),
        element("p", "", {}, ...prose(hint)),
      ];
      return element("div", severity, {}, ...parts);
    }),
  );
  const table = part("derivation", HTMLTableElement);
  table.hidden = rows.length === 0;
  table.tBodies[0]?.replaceChildren(
    ...rows.map(({ number, rule, pieces }) => {
      const cells = [number, rule, marked(pieces)].map((content) => element("td", "", {}, content));
      return element("tr", number ? "" : rule, {}, ...cells);
    }),
  );
}

function marked(pieces: string[]): HTMLElement {
  const code = element("code", "term");
  pieces.forEach((piece, index) => code.append(index % 2 ? element("mark", "", {}, piece) : piece));
  return code;
}
