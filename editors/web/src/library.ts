// The examples, the drafts, and which program is on show. Nothing that is opened replaces a draft.

import { type Draft, Drafts } from "./drafts";
import { EXAMPLES } from "./examples";
import { Store } from "./storage";

export interface Program {
  key: string;
  /** A draft is stored. Each of the others becomes a new draft at its first edit. */
  kind: "example" | "link" | "blank" | "draft";
  name: string;
  text: string;
}

export const BLANK: Program = { key: "new", kind: "blank", name: "untitled", text: "" };
const LAST = "last";

export class Library {
  readonly examples = EXAMPLES.map(({ name }) => example(name));
  readonly drafts = new Drafts();
  current = example(EXAMPLES[0].name);
  // Each tab comes back to its own program, and a new tab to the latest.
  private readonly bookmarks = [
    new Store("sessionStorage", "lanthorn/"),
    new Store("localStorage", "lanthorn/"),
  ];

  find(key: string | undefined): Program | undefined {
    if (key === undefined) return undefined;
    const draft = this.drafts.kept.find(key);
    return draft ? programOf(draft) : [BLANK, ...this.examples].find((each) => each.key === key);
  }

  lastShown(): Program {
    const [inThisTab, inAny] = this.bookmarks.map((store) => this.find(store.get(LAST)));
    return inThisTab ?? inAny ?? example(EXAMPLES[0].name);
  }

  show(program: Program): void {
    this.current = program;
    if (program.kind !== "link") for (const store of this.bookmarks) store.set(LAST, program.key);
  }

  /** Records an edit. If another tab has changed or deleted the draft, it goes to a copy, and this says which. */
  edit(text: string): "changed" | "deleted" | undefined {
    const { key, kind, name, text: before } = this.current;
    const stored = this.drafts.kept.find(key);
    if (stored?.text === before) {
      this.show(programOf(this.drafts.rewrite(stored, text)));
      return undefined;
    }
    const names = { example: `my ${name}`, draft: `${name} (copy)`, link: undefined, blank: undefined };
    this.show(programOf(this.drafts.create(text, names[kind])));
    if (kind !== "draft") return undefined;
    return stored ? "changed" : "deleted";
  }
}

export function programOf({ key, name, text }: Draft): Program {
  return { key, kind: "draft", name, text };
}

export function example(name: string): Program {
  return { key: `example/${name}`, kind: "example", name, text: EXAMPLE_TEXTS[name] ?? "" };
}
