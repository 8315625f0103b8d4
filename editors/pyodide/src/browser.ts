import type { FromThread, Spawn } from "./threads.js";

/** Threads for a browser, from the bundle at `folder`, whose address ends in a slash. */
export function webWorkers(folder: URL): Spawn {
  return (hear) => {
    const worker = new Worker(new URL("worker.js", folder), { type: "module" });
    worker.onmessage = (event: MessageEvent<FromThread>) => hear(event.data);
    // A script that cannot be fetched gives a plain event, with no message.
    worker.onerror = (event: Event) => {
      const detail = event instanceof ErrorEvent ? event.message : "worker.js could not be fetched";
      hear({ kind: "died", death: { cause: "other", detail } });
    };
    return {
      post: (message) => worker.postMessage(message),
      end() {
        worker.onmessage = worker.onerror = null;
        worker.terminate();
      },
    };
  };
}
