// What a preview's frame and the extension tell each other.

import type { Action, Choice, State } from "../../../preview/stepper";
import type { Position, Range } from "../../../preview/wire";

/** What VS Code keeps for a preview across a reload of the window. */
export interface Saved {
  uri: string;
  choice: Choice;
}

export type ToFrame =
  /** Pages may be large, so they are left out of `state` while they are the same. */
  { kind: "state"; state: State; samePage: boolean; saved: Saved } | { kind: "cursor"; cursor: Position };

export type FromFrame =
  | Action
  | { kind: "loaded" }
  | { kind: "escape" }
  | { kind: "picked"; source?: Range; go: boolean }
  | { kind: "save"; name: string; svg: string };
