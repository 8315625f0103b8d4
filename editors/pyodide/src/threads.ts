// What passes between a Python thread and the code that started it.

export interface Run {
  id: number;
  /** For Python to read: see lanthorn_ls/hosts/browser_runner.py. */
  request: string;
  seconds: number;
  megabytes: number;
  inBackground: boolean;
}

/** Why a thread can do no more. `detail` is for the log, or for a cause that has no name here. */
export interface Death {
  cause: "depth" | "memory" | "time" | "start" | "other";
  detail: string;
}

export type RunEnd = { answer: string } | Death;

export type ToThread =
  | { kind: "start"; role: "server" | "runner" }
  | { kind: "ping" }
  | { kind: "lsp"; text: string }
  | { kind: "run"; run: Run }
  | { kind: "ran"; id: number; end: RunEnd };

export type FromThread =
  | { kind: "progress"; fraction: number }
  | { kind: "ready" }
  | { kind: "pong" }
  | { kind: "lsp"; text: string }
  | { kind: "run"; run: Run }
  | { kind: "cancel"; id: number }
  /** A thread that `isSpent` should be given no more runs. */
  | { kind: "ran"; end: RunEnd; isSpent: boolean }
  | { kind: "died"; death: Death };

export interface Thread {
  post(message: ToThread): void;
  /** Nothing more is heard from it. */
  end(): void;
}

/** Starts the bundle's worker.js. */
export type Spawn = (hear: (message: FromThread) => void) => Thread;
