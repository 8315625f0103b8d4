// The user's drafts, and those that were deleted. How they are stored is a promise: see docs/playground.md.

import { Store } from "./storage";

export interface Draft {
  key: string;
  name: string;
  text: string;
  /** When, in milliseconds since 1970. Drafts of version 1 do not say. */
  edited?: number;
  /** Its name follows its text, as the user has given it none. */
  isUnnamed?: boolean;
}

/** Drafts as JSON, by key. What storage refuses lasts as long as the page. */
class Shelf {
  readonly unstored = new Map<string, string>();
  private readonly store: Store;

  constructor(prefix: string) {
    this.store = new Store("localStorage", prefix);
  }

  /** The newest comes first, as a key starts with the time at which it was made. */
  all(): Draft[] {
    const keys = [...new Set([...this.store.keys(), ...this.unstored.keys()])];
    return keys
      .sort()
      .reverse()
      .flatMap((key) => this.find(key) ?? []);
  }

  find(key: string): Draft | undefined {
    const unstored = this.unstored.get(key);
    const fields = unstored ? (JSON.parse(unstored) as Record<string, unknown>) : this.store.getFields(key);
    const { name, text, edited, isUnnamed } = fields;
    if (typeof name !== "string" || typeof text !== "string") return undefined;
    return { key, name, text, edited: Number(edited) || undefined, isUnnamed: isUnnamed === true };
  }

  put(key: string, json: string): void {
    if (this.store.set(key, json)) this.unstored.delete(key);
    else this.unstored.set(key, json);
  }

  take(key: string): string | undefined {
    const json = this.unstored.get(key) ?? this.store.get(key);
    this.store.remove(key);
    this.unstored.delete(key);
    return json;
  }
}

export class Drafts {
  // The prefixes are equally long, so that even full storage has room for a move from one to the other.
  readonly kept = new Shelf("lanthorn/draft/");
  readonly deleted = new Shelf("lanthorn/trash/");
  private hasAskedToPersist = false;

  get areAllStored(): boolean {
    return this.kept.unstored.size === 0;
  }

  /** Without a name, it is named from its text. */
  create(text: string, name?: string): Draft {
    this.askToPersist();
    const draft = { key: newKey(), text, edited: Date.now(), isUnnamed: name === undefined };
    return this.keep({ ...draft, name: this.unused(name ?? nameOf(text), draft.key) });
  }

  rewrite(draft: Draft, text: string): Draft {
    this.askToPersist();
    const isRenamed = draft.isUnnamed && nameOf(text) !== nameOf(draft.text);
    const name = isRenamed ? this.unused(nameOf(text), draft.key) : draft.name;
    return this.keep({ ...draft, name, text, edited: Date.now() });
  }

  /** With an empty name, it is named from its text again. */
  rename(key: string, name: string): void {
    const draft = this.kept.find(key);
    if (draft) this.keep({ ...draft, name: this.unused(name || nameOf(draft.text), key), isUnnamed: !name });
  }

  /** What is moved is what is stored, which another tab may have changed since this one read it. */
  delete(key: string): void {
    move(key, this.kept, this.deleted);
  }

  restore(key: string): Draft | undefined {
    return this.kept.find(move(key, this.deleted, this.kept));
  }

  private keep(draft: Draft): Draft {
    const { key, ...fields } = draft;
    this.kept.put(key, JSON.stringify(fields));
    return draft;
  }

  private unused(wanted: string, ownKey: string): string {
    const others = [...this.kept.all(), ...this.deleted.all()].filter(({ key }) => key !== ownKey);
    const taken = new Set(others.map(({ name }) => name));
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted} ${number}`;
    return name;
  }

  /** Not before there is something to keep, as Firefox puts the question to the user. */
  private askToPersist(): void {
    if (this.hasAskedToPersist) return;
    this.hasAskedToPersist = true;
    // Plain HTTP has no `navigator.storage`.
    if ("storage" in navigator) navigator.storage.persist().catch(() => undefined);
  }
}

function newKey(): string {
  return `${Date.now()}-${Math.random().toString(36).slice(2)}`;
}

/** Returns its key in the new place, where it never replaces another. */
function move(key: string, from: Shelf, to: Shelf): string {
  const json = from.take(key);
  if (json === undefined) return key;
  const freeKey = to.find(key) ? newKey() : key;
  to.put(freeKey, json);
  return freeKey;
}

const CHARACTERS_READ = 5000;
const LONGEST_NAME = 30;
const BINDING = /(?<![\p{L}\p{M}\p{Nd}_])\p{L}[\p{L}\p{M}\p{Nd}_]*(?=\s*=)/gu;

/** The first names that it binds, from its first `letrec` on, or else its first words. Python may not be up. */
function nameOf(text: string): string {
  const start = text.slice(0, CHARACTERS_READ);
  const names = start.slice(Math.max(0, start.search(/\bletrec\b/))).match(BINDING);
  const name = Array.from(names?.slice(0, 3).join(", ") ?? start.trim().replace(/\s+/g, " "));
  return name.slice(0, LONGEST_NAME).join("") + (name.length > LONGEST_NAME ? "…" : "") || "empty";
}
