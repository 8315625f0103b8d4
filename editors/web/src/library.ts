// The examples, the user's drafts, and which of them is on show. Nothing that is opened replaces a draft.

import { EXAMPLES } from "./examples";
import { Store } from "./storage";

export interface Program {
  key: string;
  /** A draft is stored. Each of the others becomes a new draft at its first edit. */
  kind: "example" | "link" | "draft";
  name: string;
  text: string;
}

const LAST = "last";

export class Library {
  readonly examples = EXAMPLES.map(({ name }) => example(name));
  current = example(EXAMPLES[0].name);
  /** The drafts that storage refused, which last only as long as the page. */
  readonly unstored = new Map<string, Program>();
  private readonly stored = new Store("localStorage", "lanthorn/draft/");
  // Each tab comes back to its own program, and a new tab to the latest.
  private readonly bookmarks = [
    new Store("sessionStorage", "lanthorn/"),
    new Store("localStorage", "lanthorn/"),
  ];

  /** The newest comes first. */
  drafts(): Program[] {
    const keys = new Set([...this.stored.keys(), ...this.unstored.keys()]);
    return [...keys]
      .sort()
      .reverse()
      .flatMap((key) => this.draft(key) ?? []);
  }

  find(key: string | undefined): Program | undefined {
    if (key === undefined) return undefined;
    return this.examples.find((each) => each.key === key) ?? this.draft(key);
  }

  lastShown(): Program {
    const [inThisTab, inAny] = this.bookmarks.map((store) => this.find(store.get(LAST)));
    return inThisTab ?? inAny ?? example(EXAMPLES[0].name);
  }

  show(program: Program): void {
    this.current = program;
    if (program.kind !== "link") for (const store of this.bookmarks) store.set(LAST, program.key);
  }

  /** Records an edit of the current program. */
  edit(text: string): void {
    const { key, kind, name, text: before } = this.current;
    // If another tab has changed this draft, both versions are kept.
    if (kind === "draft" && (this.draft(key)?.text ?? before) === before)
      this.show(this.keep({ ...this.current, text }));
    else this.show(this.create(kind === "draft" ? name : `my ${name}`, text));
  }

  create(wantedName: string, text: string): Program {
    const taken = new Set(this.drafts().map((draft) => draft.name));
    let name = wantedName;
    for (let number = 2; taken.has(name); number++) name = `${wantedName} ${number}`;
    const key = `${Date.now()}-${Math.random().toString(36).slice(2)}`;
    return this.keep({ key, kind: "draft", name, text });
  }

  keep(draft: Program): Program {
    const { key, name, text } = draft;
    if (this.stored.set(key, JSON.stringify({ name, text }))) this.unstored.delete(key);
    else this.unstored.set(key, draft);
    return draft;
  }

  remove({ key }: Program): void {
    this.stored.remove(key);
    this.unstored.delete(key);
  }

  private draft(key: string): Program | undefined {
    const { name, text } = this.unstored.get(key) ?? this.stored.getFields(key);
    return typeof name === "string" && typeof text === "string"
      ? { key, kind: "draft", name, text }
      : undefined;
  }
}

export function example(name: string): Program {
  return { key: `example/${name}`, kind: "example", name, text: EXAMPLE_TEXTS[name] ?? "" };
}
