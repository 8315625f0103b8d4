// The calc tab: a lambda or let term, and its derivation by `lanthorn/calc`.

import { Patience } from "../../preview/patience";
import { Address } from "./address";
import type { Connection } from "./connection";
import { type Derivation, showDerivation } from "./derivation";
import { holdsTerm, readTermLink, writeTermLink } from "./link";
import { messageOf, onClick, part } from "./page";
import { preferences } from "./storage";

const OPERATIONS = {
  "de-let": "turn lets into abstractions",
  "de-lambda": "turn abstractions into lets",
  lift: "lift each function to the top",
  sink: "move definitions in to their uses",
  "drop-params": "remove needless parameters",
  drop: "de-let, sink, then drop-params",
  reduce: "reduce the term",
};
const ORDERS = {
  normal: "leftmost outermost",
  applicative: "leftmost innermost",
  name: "call by name",
  value: "call by value",
};
const MENUS = { operation: OPERATIONS, order: ORDERS };
const SWITCHES = ["letters", "named", "keepParams"] as const;

const factorialBy = (combinator: string) =>
  `let ${combinator};\nfact self n = if eq n 0 then 1 else mul n (self (sub n 1))\nin fix fact 3`;

type Question = { operation: string; term: string; order?: string } & Partial<
  Record<(typeof SWITCHES)[number], boolean>
>;

const EXAMPLES: Record<string, Question> = {
  "Recursion by self-application": { operation: "de-let", term: "let x f = f (x f) in x" },
  "Y as a let": { operation: "de-lambda", term: "λf.(λx.f (x x)) (λx.f (x x))" },
  "Lifting Y": { operation: "lift", term: "λf.(λx.f (x x)) (λx.f (x x))" },
  "Dropping Y again": { operation: "drop", term: "let p f x = f (x x) and q p f = (p f) (p f) in q p" },
  "S K K is the identity": { operation: "reduce", term: "(λxyz.xz(yz))(λxy.x)(λxy.x)", letters: true },
  "Two plus one": { operation: "reduce", term: "(λm,n,f,x.m f (n f x)) (λf,x.f (f x)) (λf,x.f x)" },
  "Y never ends when eager": {
    operation: "reduce",
    order: "value",
    term: factorialBy("fix f = (λx.f (x x)) (λx.f (x x))"),
  },
  "Z does end": {
    operation: "reduce",
    order: "value",
    term: factorialBy("fix f = (λx.f (λv.x x v)) (λx.f (λv.x x v))"),
  },
};
const LINKED = "From a link";

const TYPING_PAUSE_MS = 150;
const STEPS_AT_EACH_END = 10;
const MORE = 4; // How many times as many steps each request for more shows.

export class Calc {
  private readonly form = part("calc-form", HTMLFormElement);
  private readonly term = part("term", HTMLTextAreaElement);
  private readonly examples = part("calc-examples", HTMLSelectElement);
  private readonly patience = new Patience(part("calc"));
  private readonly address = new Address();
  private readonly questions: Record<string, Record<string, unknown>> = { ...EXAMPLES };
  private asking = new AbortController();
  private pause: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly connection: Connection) {
    for (const [menu, choices] of Object.entries(MENUS)) {
      const options = Object.entries(choices).map(([name, does]) => new Option(`${name}: ${does}`, name));
      this.menu(menu).append(...options);
    }
    this.examples.append(
      ...Object.keys(EXAMPLES).map((name) => new Option(name)),
      new Option("Your term", ""),
    );
    this.examples.addEventListener("change", () => {
      this.leaveLink();
      this.choose();
    });
    this.form.addEventListener("submit", (event) => event.preventDefault());
    this.form.addEventListener("input", ({ target }) => this.edited(target === this.term));
    onClick("share-term", (click) =>
      this.address.share(click, writeTermLink(this.question()), "the term and its operation"),
    );
    if (preferences.get("calc")) this.examples.value = "";
    this.choose();
  }

  /** The link's term stands among the examples, and so does not replace the user's own. */
  async followLink(): Promise<void> {
    const question = await readTermLink(location.hash);
    if (!(LINKED in this.questions)) this.examples.prepend(new Option(LINKED));
    this.questions[LINKED] = question;
    this.examples.value = LINKED;
    this.choose();
  }

  private leaveLink(): void {
    if (holdsTerm(location.hash)) this.address.leave();
  }

  private menu(name: string): HTMLSelectElement {
    return this.form.elements.namedItem(name) as HTMLSelectElement;
  }

  private switch(name: string): HTMLInputElement {
    return this.form.elements.namedItem(name) as HTMLInputElement;
  }

  private question(): Required<Question> {
    const fields = [
      ...Object.keys(MENUS).map((name) => [name, this.menu(name).value] as const),
      ...SWITCHES.map((name) => [name, this.switch(name).checked] as const),
    ];
    return { term: this.term.value, ...Object.fromEntries<string | boolean>(fields) } as Required<Question>;
  }

  private choose(): void {
    const question = this.questions[this.examples.value] ?? preferences.getFields("calc");
    this.term.value = typeof question.term === "string" ? question.term : "";
    for (const name of Object.keys(MENUS)) {
      const menu = this.menu(name);
      menu.value = String(question[name]);
      if (!menu.value) menu.selectedIndex = 0;
    }
    for (const name of SWITCHES) this.switch(name).checked = question[name] === true;
    void this.ask();
  }

  private edited(isTyping: boolean): void {
    // Trying another operation on an example must not replace the user's own term.
    if (isTyping) this.examples.value = "";
    if (!this.examples.value) preferences.set("calc", JSON.stringify(this.question()));
    this.leaveLink();
    this.asking.abort();
    this.patience.set(true);
    clearTimeout(this.pause);
    this.pause = setTimeout(() => void this.ask(), isTyping ? TYPING_PAUSE_MS : 0);
  }

  private async ask(ends = STEPS_AT_EACH_END): Promise<void> {
    this.asking.abort();
    const { signal } = (this.asking = new AbortController());
    const question = this.question();
    this.form.dataset.operation = question.operation;
    this.term.rows = Math.min(Math.max(question.term.split("\n").length, 2), 8);
    this.patience.set(true);
    const derivation = await this.connection.request("lanthorn/calc", { ...question, ends }, signal).then(
      (answer) => answer as Derivation,
      (error: unknown) => ({
        rows: [],
        problems: [{ severity: "error", message: messageOf(error), hint: "", pieces: [] }],
      }),
    );
    if (signal.aborted) return;
    this.patience.set(false);
    // With fewer rows than were asked for, the table is as long as it can be.
    const canGrow = derivation.rows.length > 2 * ends;
    showDerivation(derivation, canGrow ? () => void this.ask(ends * MORE) : undefined);
  }
}
