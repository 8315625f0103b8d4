// What a preview's frame and the extension tell each other.

import type { Action, Choice, State } from "../../../preview/stepper";
import type { Position, Range } from "../../../preview/wire";

/** What VS Code keeps for a preview across a reload of the window. */
export interface Saved {
  uri: string;
  choice: Choice;
}

export type ToFrame =
  /** A page may be large, so it is left out of `state` while it is the same. */
  | { kind: "state"; state: State; samePage: boolean; saved: Saved }
  | { kind: "cursor"; cursor?: Position; scroll: boolean };

export type FromFrame = Action | { kind: "loaded" } | { kind: "escape" } | { kind: "picked"; source?: Range };
