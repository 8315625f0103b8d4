// Shows a long run as a notification with its Cancel button. The language client hides that in the status bar.

import { ProgressLocation, window } from "vscode";
import type { Middleware, ProgressToken } from "vscode-languageclient/node";

// Most runs are over sooner, and a notification for them would only flash.
const QUIET_MS = 400;

export class Runs {
  private readonly finishers = new Map<ProgressToken, () => void>();

  constructor(private readonly cancel: (token: ProgressToken) => void) {}

  readonly handleProgress: Middleware["handleWorkDoneProgress"] = (token, params, next) => {
    if (params.kind === "begin" && params.cancellable) {
      const wait = setTimeout(() => this.show(token, params.title), QUIET_MS);
      this.finishers.set(token, () => clearTimeout(wait));
      return;
    }
    if (params.kind === "end") {
      this.finishers.get(token)?.();
      this.finishers.delete(token);
    }
    next(token, params);
  };

  /** For when the server that began them has gone. */
  finishAll(): void {
    for (const finish of this.finishers.values()) finish();
    this.finishers.clear();
  }

  private show(token: ProgressToken, title: string): void {
    void window.withProgress(
      { location: ProgressLocation.Notification, title, cancellable: true },
      (_, button) => {
        button.onCancellationRequested(() => this.cancel(token));
        return new Promise<void>((finish) => this.finishers.set(token, finish));
      },
    );
  }
}
