// The footer's word on Python, and on working offline.

import type { Listener } from "../../pyodide/src/server";
import { notify, part } from "./page";

export function pythonStatus(): Omit<Listener, "message"> {
  const bar = part("progress", HTMLProgressElement);
  let hasStarted = false;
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
      if (!hasStarted) void keepForOffline();
      hasStarted = true;
    },
    failed(reason) {
      bar.hidden = true;
      say("Python is not running");
      notify("problem", `${reason} You can still edit, save and share. Reload the page to try again.`);
    },
  };
}

/** Only once Python is up: its files are then in the browser's cache, and are not fetched twice. */
async function keepForOffline(): Promise<void> {
  try {
    await navigator.serviceWorker.register("service-worker.js");
    await navigator.serviceWorker.ready;
    if (part("status").textContent === "Ready") say("Ready, and works offline");
  } catch {
    // Plain HTTP and some private windows have no service workers. All else works there.
  }
}

function say(text: string): void {
  if (part("status").textContent !== text) part("status").textContent = text;
}
