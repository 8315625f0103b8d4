// For tests: the panel by itself in a page. The test supplies the server, as `ask`, and reads and works `host`.

import { Panel } from "./panel";
import { type Choice, Stepper } from "./stepper";
import type { Position, Range, ViewInfo } from "./wire";

declare function ask(method: string, params: object): Promise<{ result?: unknown; error?: object }>;

function open(uri: string, views: ViewInfo[], cursor: Position, choice: Partial<Choice>): void {
  const picks: [Range | undefined, boolean][] = [];
  const held: (() => void)[] = [];
  let heldMethod: string | undefined;

  async function request(method: string, params: object): Promise<unknown> {
    const { result, error } = await ask(method, params);
    if (method === heldMethod) await new Promise<void>((release) => held.push(release));
    if (error) throw Object.assign(new Error(), error);
    return result;
  }

  const root = document.body.appendChild(document.createElement("main"));
  root.style.cssText = "position: fixed; inset: 0; font: 13px system-ui, sans-serif";
  const panel = new Panel(root, {
    act: (action) => void stepper.act(action),
    picked: (source, go) => picks.push([source, go]),
  });
  const source = { uri, request, views: () => Promise.resolve(views), cursor: () => cursor };
  const stepper = new Stepper(source, (state) => panel.show(state), choice);
  panel.focus();

  const host = {
    picks,
    page: () => stepper.state.page,
    edited: () => void stepper.refresh(),
    moveCursor(to: Position) {
      panel.link((cursor = to));
      stepper.cursorMoved();
    },
    /** Keeps back the answers to this method; with none, lets them all through. */
    hold(method?: string) {
      heldMethod = method;
      for (const release of held.splice(0)) release();
    },
  };
  Object.assign(window, { host });
}

Object.assign(window, { openPanel: open });
