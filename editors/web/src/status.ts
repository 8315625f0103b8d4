// The footer's word on Python, and on working offline.

import type { Listener } from "../../pyodide/src/server";
import { notify } from "./notices";
import { part } from "./page";

export function pythonStatus(): Omit<Listener, "message"> {
  const bar = part("progress", HTMLProgressElement);
  let isKept: Promise<boolean> | undefined;
  return {
    progress(fraction) {
      bar.hidden = false;
      if (fraction < 1) bar.value = fraction;
      else bar.removeAttribute("value");
      say(fraction < 1 ? "Loading Python…" : "Starting Python…");
    },
    ready() {
      bar.hidden = true;
      say("Ready");
      void (isKept ??= keepForOffline()).then((worksOffline) => {
        if (worksOffline && part("status").textContent === "Ready") say("Ready, and works offline");
      });
    },
    failed(reason) {
      bar.hidden = true;
      say("Python is not running");
      notify("alarm", `${reason} You can still edit, save and share. Reload the page to try again.`);
    },
  };
}

/** Only once Python is up: its files are then in the browser's cache, and are not fetched twice. */
async function keepForOffline(): Promise<boolean> {
  try {
    const registration = await navigator.serviceWorker.register("service-worker.js");
    // The worker that is there may be an older version's. Offline this fails, and it is ours.
    await registration.update().catch(() => undefined);
    const worker = registration.installing ?? registration.waiting ?? registration.active;
    while (worker && worker.state !== "activated" && worker.state !== "redundant")
      await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
    // A version's files are kept all together or not at all.
    return (await caches.match(import.meta.url, { ignoreVary: true })) !== undefined;
  } catch {
    // Plain HTTP and some private windows have no service workers. All else works there.
    return false;
  }
}

function say(text: string): void {
  if (part("status").textContent !== text) part("status").textContent = text;
}
