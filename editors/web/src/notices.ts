// The message that appears over the page. A new one replaces the last.

import { element } from "../../preview/dom";
import { button, messageOf, part, prose } from "./page";

const KINDS = {
  /** What an action did. */
  news: { seconds: 6, outlastsWork: false },
  /** Why an action did nothing. */
  problem: { seconds: undefined, outlastsWork: false },
  /** What happened while the user was typing, and so must not go at the next key. */
  aside: { seconds: 12, outlastsWork: true },
  /** What stays wrong. */
  alarm: { seconds: undefined, outlastsWork: true },
};

let outlastsWork = false;

export function notify(kind: keyof typeof KINDS, text: string, ...controls: HTMLElement[]): void {
  const close = button("✕", () => undefined);
  close.className = "quiet";
  close.setAttribute("aria-label", "Dismiss");
  const notice = element(
    "div",
    `notice ${kind}`,
    {},
    element("p", "", {}, ...prose(text)),
    ...controls,
    close,
  );
  for (const each of notice.querySelectorAll("button")) each.addEventListener("click", () => notice.remove());
  part("notices").replaceChildren(notice);
  const { seconds } = KINDS[kind];
  outlastsWork = KINDS[kind].outlastsWork;
  if (seconds && controls.length === 0) setTimeout(() => notice.remove(), seconds * 1000);
}

export function report(error: unknown): undefined {
  notify("problem", messageOf(error));
}

/** The user has gone on to other work. */
export function dismissNotice(): void {
  if (!outlastsWork) part("notices").replaceChildren();
}
