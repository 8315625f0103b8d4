// The address bar, and what a reload comes back to.

import { element } from "../../preview/dom";
import type { Choice } from "../../preview/stepper";
import { addressOf, choicesIn, withChoices } from "./link";
import { notify, report } from "./notices";
import { Store } from "./storage";

// Browsers refuse a page that changes its address at each repeat of a held key.
const PAUSE_MS = 120;
const CHOICES = "choices";

export class Address {
  private readonly tab = new Store("sessionStorage", "lanthorn/");
  /** The link in the address bar, while its program is the one on show. */
  private fragment = "";
  private pause: ReturnType<typeof setTimeout> | undefined;

  enter(fragment: string): void {
    clearTimeout(this.pause);
    this.fragment = fragment;
    if (location.hash !== fragment)
      history.replaceState(null, "", location.pathname + location.search + fragment);
  }

  leave(): void {
    this.enter("");
  }

  /** Keeps the views and steps for a reload: in the link if there is one, and for this tab. */
  follow(choices: Partial<Choice>[]): void {
    this.tab.set(CHOICES, withChoices("#", choices));
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      if (this.fragment && this.fragment === location.hash) this.enter(withChoices(this.fragment, choices));
    }, PAUSE_MS);
  }

  choicesBeforeReload(): Partial<Choice>[] | undefined {
    const kept = this.tab.get(CHOICES);
    return kept === undefined ? undefined : choicesIn(kept);
  }

  /** `contents` tells the user what the link holds. */
  async share(click: MouseEvent, writing: Promise<string>, contents: string): Promise<void> {
    // In Safari, Monaco claims the clipboard at each click that reaches the body, which would cancel our copy.
    click.stopPropagation();
    const copying = copy(writing.then(addressOf));
    const fragment = await writing.catch(report);
    if (fragment === undefined) return;
    this.enter(fragment);
    if (await copying) return notify("news", `Link copied. It holds ${contents}.`);
    const field = element("input", "", { readonly: "", value: addressOf(fragment), "aria-label": "Link" });
    notify("news", "Copy this link:", field);
    field.focus();
    field.select();
  }
}

/** Safari allows this only within the click, so the clipboard is handed a promise of the text. */
async function copy(text: Promise<string>): Promise<boolean> {
  const blob = text.then((it) => new Blob([it], { type: "text/plain" }));
  blob.catch(() => undefined); // The caller reports it.
  try {
    if ("ClipboardItem" in self) await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
    else await navigator.clipboard.writeText(await text);
    return true;
  } catch {
    return false;
  }
}
