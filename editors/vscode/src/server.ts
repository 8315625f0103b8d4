// Starts, restarts and stops the language server.

import { CancellationTokenSource, commands, window } from "vscode";
import {
  LanguageClient,
  type Middleware,
  type ProgressToken,
  WorkDoneProgressCancelNotification,
} from "vscode-languageclient/node";
import { type ViewInfo, viewsIn } from "../../preview/wire";
import { findServer } from "./launch";
import { startWasmServer } from "./wasm";

export const START_RENAME = "lanthorn.startRename";
export const SELECT = "lanthorn.select";

// Tells the server that an action or a completion may end with these commands, which the protocol has no word for.
const OFFERED = { commands: { commands: [START_RENAME, SELECT, "editor.action.triggerParameterHints"] } };

export class Server {
  private client: LanguageClient | undefined;
  private readonly log = window.createOutputChannel("Lanthorn", { log: true });
  // Restarts wait for each other, so that two servers never run at once.
  private settled: Promise<void> | undefined;

  constructor(
    private readonly bundle: string,
    private readonly wasmBundle: string,
    private readonly middleware: Middleware,
    private readonly started: (client: LanguageClient) => void,
  ) {}

  async request<Result>(method: string, params: object, signal?: AbortSignal): Promise<Result> {
    const client = await this.running();
    signal?.throwIfAborted();
    const cancellation = new CancellationTokenSource();
    signal?.addEventListener("abort", () => cancellation.cancel());
    return client.sendRequest<Result>(method, params, cancellation.token);
  }

  async views(): Promise<ViewInfo[]> {
    return viewsIn((await this.running()).initializeResult);
  }

  /** Nothing starts it but this and `restart`, so that a window with no program has no server. */
  startOnce(): Promise<void> {
    return this.settled ?? this.restart();
  }

  restartIfStarted(): void {
    if (this.settled) void this.restart();
  }

  cancelWork(token: ProgressToken): void {
    void this.client?.sendNotification(WorkDoneProgressCancelNotification.type, { token });
  }

  restart(): Promise<void> {
    this.settled = (this.settled ?? Promise.resolve())
      .then(() => this.stop())
      .then(() => this.start())
      .catch((error: unknown) => void this.report(error));
    return this.settled;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await commands.executeCommand("setContext", "lanthorn.serverStarted", false);
    // The client itself logs and kills a server that does not stop when asked.
    await client?.dispose().catch(() => undefined);
  }

  private async running(): Promise<LanguageClient> {
    await this.startOnce();
    if (!this.client?.isRunning())
      throw new Error('The server is not running. Try "Lanthorn: Restart Server".');
    return this.client;
  }

  private async start(): Promise<void> {
    const executable = await findServer(this.bundle);
    if (executable) this.log.info("Starting", executable.command, ...(executable.args ?? []));
    else
      this.log.info(
        "No suitable Python was found. Starting the server on WebAssembly, without the debugger.",
      );
    const onWasm = () =>
      Promise.resolve(startWasmServer(this.wasmBundle, (reason) => void this.report(reason)));
    const client = new LanguageClient("lanthorn", "Lanthorn", executable ?? onWasm, {
      // That one restarts itself, and closes only when it has given up.
      connectionOptions: executable ? undefined : { maxRestartCount: 0 },
      documentSelector: [{ language: "lanthorn" }],
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- the one way to have changes sent unasked
      synchronize: { configurationSection: "lanthorn" },
      middleware: this.middleware,
      outputChannel: this.log,
    });
    this.client = client;
    client.registerFeature({
      fillClientCapabilities: (capabilities) => (capabilities.experimental = OFFERED),
      // This comes after the client's own features are set up, also when it restarts by itself.
      initialize: () => this.started(client),
      getState: () => ({ kind: "static" }),
      clear: () => undefined,
    });
    await client.start();
    await commands.executeCommand("setContext", "lanthorn.serverStarted", true);
  }

  private async report(error: unknown): Promise<void> {
    const message = messageOf(error);
    this.log.error(message);
    const choice = await window.showErrorMessage(message, "Open Settings", "Try Again");
    if (choice === "Try Again") await this.restart();
    if (choice === "Open Settings")
      await commands.executeCommand("workbench.action.openSettings", "lanthorn path");
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
