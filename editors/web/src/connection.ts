// The one line to the server, shared by the editor's own LSP client and our requests.

import { webWorkers } from "../../pyodide/src/browser";
import { BundledServer, type Listener, type Message } from "../../pyodide/src/server";

export const DOCUMENT = "lanthorn:/program.lanthorn";

export class Connection {
  /** Gets every message from the server but the answers to `request`. */
  onMessage: (message: Message) => void = () => undefined;
  private readonly server: BundledServer;
  private readonly awaited = new Map<Message["id"], (answer: Message) => void>();
  private lastId = 0;
  private failure: string | undefined;
  private release: () => void = () => undefined;
  // The editor's client starts the session, and our requests must come after its document.
  private readonly started = new Promise<void>((resolve) => (this.release = resolve));

  constructor(listener: Omit<Listener, "message">) {
    this.server = new BundledServer(webWorkers(new URL(`${PYTHON_FOLDER}/`, location.href)), {
      ...listener,
      message: (message) => (this.awaited.get(message.id) ?? this.onMessage)(message),
      // Python is up a moment before the editor can use it.
      ready: () => void this.started.then(() => this.failure === undefined && listener.ready?.()),
      failed: (reason) => {
        this.failure = reason;
        this.release();
        listener.failed(reason);
      },
    });
  }

  send(message: Message): void {
    this.server.send(message);
    if (message.method === "textDocument/didOpen") this.release();
  }

  /** Rejects with the server's error. */
  async request(method: string, params: unknown, signal: AbortSignal): Promise<unknown> {
    await this.started;
    signal.throwIfAborted();
    if (this.failure !== undefined) throw new Error(this.failure);
    const id = `page/${++this.lastId}`;
    const cancel = () => this.send({ jsonrpc: "2.0", method: "$/cancelRequest", params: { id } });
    signal.addEventListener("abort", cancel);
    const { result, error } = await new Promise<Message>((resolve) => {
      this.awaited.set(id, resolve);
      this.send({ jsonrpc: "2.0", id, method, params });
    });
    this.awaited.delete(id);
    signal.removeEventListener("abort", cancel);
    if (error) throw Object.assign(new Error(), error);
    return result;
  }
}
