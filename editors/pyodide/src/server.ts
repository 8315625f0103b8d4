import { RunnerPool } from "./runner-pool.js";
import { type Message, notification, REPLAYED, Session } from "./session.js";
import type { Death, FromThread, Spawn, Thread } from "./threads.js";

export type { Message };

export interface Listener {
  /** A message from the server. */
  message(message: Message): void;
  /** Python cannot start, or keeps dying. Nothing more will come. */
  failed(reason: string): void;
  /** The part of the download that is done, from 0 to 1. */
  progress?(fraction: number): void;
  /** Python is up: at the start, and again after each restart. */
  ready?(): void;
}

// Python cannot be interrupted here, so a server that is deaf for this long is replaced.
const MOST_DEAF_SECONDS = 20;
const WARNING = 2;
// These bring something new from the user, so a death after one is no repeat of the last.
const INPUTS = ["textDocument/didChange", "lanthorn/calc"];

/**
 * The language server, on Python compiled to WebAssembly. Messages may be sent at once.
 *
 * When it dies, it is started again and told of the open documents. The client sees only failed requests and
 * a `window/showMessage`. Positions must be in UTF-16, as they are unless the client asks for another encoding.
 */
export class BundledServer {
  private readonly session = new Session();
  private readonly runners: RunnerPool;
  private readonly watchdog: ReturnType<typeof setInterval>;
  private thread: Thread | undefined;
  private isReady = false;
  private deafSeconds = 0;
  private deathsSinceInput = 0;
  /** From our number for a run to the server's, which a new server would use again. */
  private readonly runs = new Map<number, number>();
  private lastRun = 0;

  constructor(
    private readonly spawn: Spawn,
    private readonly listener: Listener,
  ) {
    this.runners = new RunnerPool(spawn, (ours, end) => {
      const id = this.runs.get(ours);
      this.runs.delete(ours);
      if (id !== undefined) this.thread?.post({ kind: "ran", id, end });
    });
    // Ticks are counted, not time, which also passes while the machine sleeps.
    this.watchdog = setInterval(() => this.tick(), 1000);
    this.start();
  }

  send(message: Message): void {
    if (message.method === "exit") return this.dispose();
    if (INPUTS.includes(message.method ?? "")) this.deathsSinceInput = 0;
    this.post(this.session.fromClient(message));
  }

  dispose(): void {
    clearInterval(this.watchdog);
    this.runners.dispose();
    this.thread?.end();
    this.thread = undefined;
  }

  private start(): void {
    this.isReady = false;
    this.deafSeconds = 0;
    this.thread = this.spawn((message) => this.hear(message));
    this.thread.post({ kind: "start", role: "server" });
    for (const message of this.session.replay()) this.post(message);
  }

  private post(message: Message): void {
    this.thread?.post({ kind: "lsp", text: JSON.stringify(message) });
  }

  private tick(): void {
    if (!this.isReady) return;
    if (this.deafSeconds === 0) this.thread?.post({ kind: "ping" });
    if (++this.deafSeconds > MOST_DEAF_SECONDS) this.recover({ cause: "time", detail: "" });
  }

  private hear(heard: FromThread): void {
    this.deafSeconds = 0;
    switch (heard.kind) {
      case "progress":
        return this.listener.progress?.(heard.fraction);
      case "ready":
        this.isReady = true;
        return this.listener.ready?.();
      case "lsp":
        return this.pass(JSON.parse(heard.text) as Message);
      case "run":
        this.runs.set(++this.lastRun, heard.run.id);
        return this.runners.add({ ...heard.run, id: this.lastRun });
      case "cancel":
        for (const [ours, id] of this.runs) {
          if (id === heard.id && this.runs.delete(ours)) this.runners.cancel(ours);
        }
        return;
      case "died":
        return this.recover(heard.death);
    }
  }

  private pass(message: Message): void {
    if (message.id === REPLAYED) return;
    this.session.fromServer(message);
    this.listener.message(message);
    // Not sooner: two Pythons that start together delay the first diagnostics.
    if (message.method === "textDocument/publishDiagnostics" && this.thread) this.runners.warmUp();
  }

  private recover(death: Death): void {
    const reason = this.isReady ? explain(death) : `Python could not start: ${death.detail}.`;
    const isRepeat = ++this.deathsSinceInput > 1;
    // A text that has since been replaced may be to blame, so what was asked of the new one gets another try.
    const isInDoubt = this.isReady && !isRepeat && this.session.hasUncheckedEdit();
    const messages = this.session.looseEnds(reason, isInDoubt);
    const diagnostic = isRepeat ? this.session.withhold(reason) : undefined;
    if (!this.isReady || (isRepeat && !diagnostic)) {
      this.dispose();
      this.listener.failed(reason);
    } else {
      this.thread?.end();
      this.runs.clear();
      this.runners.cancelAll();
      this.start();
      const message = `${reason} Lanthorn is starting again; your text is safe.`;
      if (!isInDoubt) messages.push(notification("window/showMessage", { type: WARNING, message }));
      if (diagnostic) messages.push(diagnostic);
    }
    for (const message of messages) this.listener.message(message);
  }
}

function explain({ cause, detail }: Death): string {
  switch (cause) {
    case "depth":
      return "This is nested too deeply for Python in WebAssembly.";
    case "memory":
      return "This needs more memory than Python has in WebAssembly.";
    case "time":
      return `The work on this took longer than the limit of ${MOST_DEAF_SECONDS} seconds.`;
    default:
      return `Python stopped: ${detail}.`;
  }
}
