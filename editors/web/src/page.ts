// The fixed parts of index.html, and the messages that appear over them.

import { element } from "../../preview/dom";

export const isEmbedded = new URLSearchParams(location.search).has("embed");

export function part(id: string): HTMLElement;
export function part<T extends HTMLElement>(id: string, type: new () => T): T;
export function part(id: string, type = HTMLElement): HTMLElement {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`index.html lacks #${id}`);
  return found;
}

export function onClick(id: string, act: () => unknown): void {
  part(id).addEventListener("click", () => void act());
}

export function messageOf(error: unknown): string {
  return (error as { message?: string } | undefined)?.message ?? String(error);
}

/** Messages quote code between backticks. */
export function prose(text: string): (Node | string)[] {
  return text.split("`").map((piece, index) => (index % 2 ? element("code", "", {}, piece) : piece));
}

const SECONDS_ON_SHOW = 6;

/** Replaces the last message. Only plain news goes away by itself. */
export function notify(kind: "news" | "problem", text: string, ...controls: HTMLElement[]): void {
  const close = element("button", "quiet", { "aria-label": "Dismiss" }, "✕");
  const notice = element(
    "div",
    `notice ${kind}`,
    {},
    element("p", "", {}, ...prose(text)),
    ...controls,
    close,
  );
  for (const button of notice.querySelectorAll("button"))
    button.addEventListener("click", () => notice.remove());
  part("notices").replaceChildren(notice);
  if (kind === "news" && controls.length === 0) setTimeout(() => notice.remove(), SECONDS_ON_SHOW * 1000);
}

export function report(error: unknown): undefined {
  notify("problem", messageOf(error));
}

export function dismissNotice(): void {
  part("notices").replaceChildren();
}
