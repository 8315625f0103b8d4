// The fixed parts of index.html.

import { element, piecesOf, withCode } from "../../preview/dom";

export const isEmbedded = new URLSearchParams(location.search).has("embed");

export function part(id: string): HTMLElement;
export function part<T extends HTMLElement>(id: string, type: new () => T): T;
export function part(id: string, type = HTMLElement): HTMLElement {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`index.html lacks #${id}`);
  return found;
}

export function onClick(id: string, act: (click: MouseEvent) => unknown): void {
  part(id).addEventListener("click", (click) => void act(click));
}

export function button(label: string, act: (click: MouseEvent) => unknown): HTMLButtonElement {
  const made = element("button", "", { type: "button" }, label);
  made.addEventListener("click", (click) => void act(click));
  return made;
}

/** Safari gives a button the focus, by click or by Tab, only if it has a `tabindex`. */
export function makeButtonsFocusable(): void {
  for (const each of document.querySelectorAll("button:not([tabindex])")) each.setAttribute("tabindex", "0");
}

/** Acts on Ctrl with this key, or ⌘, wherever the focus is but in a dialog. */
export function onShortcut(key: string, act: () => unknown): void {
  const listen = (event: KeyboardEvent) => {
    if (event.key !== key || !(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    if (!document.querySelector("dialog[open]")) act();
  };
  addEventListener("keydown", listen, { capture: true });
}

export function messageOf(error: unknown): string {
  return (error as { message?: string } | undefined)?.message ?? String(error);
}

export function prose(text: string): (Node | string)[] {
  return withCode(piecesOf(text));
}

/** For where only plain text can be shown. */
export function plainProse(text: string): string {
  return piecesOf(text)
    .map((piece, number) => (number % 2 ? `‘${piece}’` : piece))
    .join("");
}
