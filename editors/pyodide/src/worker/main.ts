// The bundle's worker.js: one Python, which is either the server or the runner of programs.

import type { PyodideAPI } from "pyodide";
import type { FromThread, Run, RunEnd, ToThread } from "../threads.js";
import { Deadline, deathBy, isNode, startPython, watchMemory } from "./python.js";

// Memory is never given back, so a runner that has grown past this is replaced.
const BLOATED_BYTES = 256 << 20;
const MEGABYTE = 1 << 20;

type Handler = (messages: ToThread[]) => void;

const port = isNode ? (await import("node:worker_threads")).parentPort : null;
const inbox: ToThread[] = [];
let handle: Handler | undefined;
let isDead = false;

function post(message: FromThread): void {
  (port ?? self).postMessage(message);
}

function die(error: unknown): void {
  handle = undefined;
  isDead = true;
  post({ kind: "died", death: deathBy(error) });
}

function server(python: PyodideAPI): Handler {
  const host = python.pyimport("lanthorn_ls.hosts.browser") as {
    serve(send: (text: string) => void, ask: (json: string) => void): (json: string) => void;
  };
  const deliver = host.serve(
    (text) => post({ kind: "lsp", text }),
    (json) => post(JSON.parse(json) as FromThread),
  );
  return (messages) => deliver(JSON.stringify(messages));
}

function runner(python: PyodideAPI): Handler {
  const host = python.pyimport("lanthorn_ls.hosts.browser_runner") as { answer(request: string): string };
  const deadline = new Deadline(python);
  let mostBytes = Infinity;
  let isSpent = false;
  watchMemory((bytes) => {
    isSpent = bytes > BLOATED_BYTES;
    // The answer to this is the end of our thread.
    if (bytes > mostBytes) post({ kind: "died", death: { cause: "memory", detail: "" } });
  });
  const perform = ({ request, seconds, megabytes }: Run): RunEnd => {
    mostBytes = megabytes * MEGABYTE;
    deadline.set(seconds);
    try {
      return { answer: host.answer(request) };
    } catch (error) {
      if (!deadline.hasPassed) throw error;
      // Unwinding a deep run can overflow the stack, which Python does not survive.
      isSpent ||= (error as { type?: string }).type !== "KeyboardInterrupt";
      return { cause: "time", detail: "" };
    }
  };
  return (messages) => {
    for (const message of messages) {
      if (message.kind === "run") post({ kind: "ran", end: perform(message.run), isSpent });
    }
  };
}

async function start(role: typeof server): Promise<void> {
  const python = await startPython((fraction) => post({ kind: "progress", fraction }));
  handle = role(python);
  post({ kind: "ready" });
  drain();
}

function drain(): void {
  try {
    if (inbox.length > 0) handle?.(inbox.splice(0));
  } catch (error) {
    die(error);
  }
}

function hear(message: ToThread): void {
  if (message.kind === "start") start(message.role === "server" ? server : runner).catch(die);
  else if (message.kind === "ping") post({ kind: "pong" });
  // What came while Python was busy is handed over together, so that a burst of edits is analysed once.
  else if (inbox.push(message) === 1) setTimeout(drain);
}

// Python's event loop runs in callbacks of its own, and a fatal error in one of those ends up here.
if (port) {
  port.on("message", hear);
  process.on("uncaughtException", die);
  process.on("unhandledRejection", die);
} else {
  self.onmessage = (event: MessageEvent<ToThread>) => hear(event.data);
  self.onunhandledrejection = (event) => {
    // Callbacks that a dead Python had queued still run, and their errors would mislead in the console.
    if (isDead) event.preventDefault();
    else die(event.reason);
  };
  self.addEventListener("error", (event) => {
    event.preventDefault();
    die(event.error ?? event.message);
  });
}
