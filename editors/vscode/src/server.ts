// Starts, restarts and stops the language server.

import { commands, window } from "vscode";
import { LanguageClient, type Middleware, State } from "vscode-languageclient/node";
import { findServer } from "./launch";

export class Server {
  private client: LanguageClient | undefined;
  private readonly log = window.createOutputChannel("Lanthorn", { log: true });
  // Restarts wait for each other, so that two servers never run at once.
  private settled = Promise.resolve();

  constructor(
    private readonly bundle: string,
    private readonly middleware: Middleware,
    private readonly started: () => void,
  ) {}

  async request<Result>(method: string, params: object): Promise<Result> {
    await this.settled;
    if (!this.client?.isRunning())
      throw new Error('The server is not running. Try "Lanthorn: Restart Server".');
    return this.client.sendRequest<Result>(method, params);
  }

  restart(): Promise<void> {
    this.settled = this.settled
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

  private async start(): Promise<void> {
    const executable = await findServer(this.bundle);
    this.log.info("Starting", executable.command, ...(executable.args ?? []));
    this.client = new LanguageClient("lanthorn", "Lanthorn", executable, {
      documentSelector: [{ language: "lanthorn" }],
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- the one way to have changes sent unasked
      synchronize: { configurationSection: "lanthorn" },
      middleware: this.middleware,
      outputChannel: this.log,
    });
    this.client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) this.started();
    });
    await this.client.start();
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
