// Runs inside a preview's frame.

import { Panel } from "../../../preview/panel";
import type { State } from "../../../preview/stepper";
import type { FromFrame, Saved, ToFrame } from "./messages";

declare function acquireVsCodeApi(): { postMessage(message: FromFrame): void; setState(saved: Saved): void };

const extension = acquireVsCodeApi();
const panel = new Panel(document.body.appendChild(document.createElement("main")), {
  act: (action) => extension.postMessage(action),
  picked: (source, go) => extension.postMessage({ kind: "picked", source, go }),
  save: (name, svg) => extension.postMessage({ kind: "save", name, svg }),
});
let shown: State | undefined;

window.addEventListener("message", ({ data }: MessageEvent<ToFrame>) => {
  if (data.kind === "cursor") {
    panel.link(data.cursor);
    return;
  }
  shown = data.samePage ? { ...data.state, page: shown?.page, beside: shown?.beside } : data.state;
  panel.show(shown);
  extension.setState(data.saved);
});
window.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") extension.postMessage({ kind: "escape" });
});

// The keys must work as soon as the frame has the focus, with no click on the code.
function focusPanel(): void {
  if (document.activeElement === document.body) panel.focus();
}
window.addEventListener("focus", focusPanel);
if (document.hasFocus()) focusPanel();
extension.postMessage({ kind: "loaded" });
