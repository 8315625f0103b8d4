import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { FromThread, Spawn } from "./threads.js";

// WebAssembly calls use the thread's own stack, and Node lets us choose its size.
const STACK_MEGABYTES = 64;

/** Threads for Node.js, from the bundle in `folder`. */
export function nodeThreads(folder: string): Spawn {
  return (hear) => {
    const worker = new Worker(join(folder, "worker.js"), {
      resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    });
    let hasEnded = false;
    const pass = (message: FromThread) => {
      if (!hasEnded) hear(message);
    };
    const died = (detail: string) => pass({ kind: "died", death: { cause: "other", detail } });
    worker.on("message", pass);
    worker.on("error", (error) => died(error.message));
    worker.on("exit", (status) => died(`its thread ended with status ${status}`));
    return {
      post: (message) => worker.postMessage(message),
      end() {
        hasEnded = true;
        void worker.terminate();
      },
    };
  };
}
