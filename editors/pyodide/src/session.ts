import { TextDocument, type TextDocumentContentChangeEvent } from "vscode-languageserver-textdocument";

/** A JSON-RPC message. */
export interface Message {
  jsonrpc: string;
  id?: number | string | null;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { code: number; message: string };
}

interface DocumentParams {
  textDocument?: { uri: string; languageId: string; version: number; text: string };
  contentChanges: TextDocumentContentChangeEvent[];
}

/** The id of a repeated `initialize`, whose answer the client must not see. */
export const REPLAYED = "lanthorn/replayed";
const REQUEST_FAILED = -32803;

export function notification(method: string, params: unknown): Message {
  return { jsonrpc: "2.0", method, params };
}

/** Follows the talk between client and server, so that a new server can take it up. */
export class Session {
  private readonly setUp = new Map<string, Message>();
  /** The document that was last mentioned comes last. */
  private readonly documents = new Map<string, TextDocument>();
  /** Kept from the server until they change, as it died of them. */
  private readonly withheld = new Set<string>();
  private readonly unanswered = new Set<Message["id"]>();
  /** Those of the unanswered requests that came after the last edit. */
  private readonly sinceEdit = new Map<Message["id"], Message>();
  /** The documents that this server knew in an older version, and has not yet checked in their newest. */
  private readonly unchecked = new Set<string>();
  private readonly inProgress = new Set<unknown>();

  /** Returns what the server is to be told. */
  fromClient(message: Message): Message {
    const { method, id } = message;
    if (method === undefined) return message;
    if (id !== undefined) {
      this.unanswered.add(id);
      this.sinceEdit.set(id, message);
    }
    if (method === "$/cancelRequest") this.sinceEdit.delete((message.params as Message).id);
    if (["initialize", "initialized", "workspace/didChangeConfiguration"].includes(method)) {
      this.setUp.set(method, message);
    }
    const params = message.params as DocumentParams | null | undefined;
    if (!params?.textDocument) return message;

    const { uri, languageId, version, text } = params.textDocument;
    let document = this.documents.get(uri);
    this.documents.delete(uri);
    if (method === "textDocument/didOpen") document = TextDocument.create(uri, languageId, version, text);
    if (method === "textDocument/didClose") {
      this.withheld.delete(uri);
      this.unchecked.delete(uri);
    } else if (document) this.documents.set(uri, document);
    if (method === "textDocument/didChange" && document) {
      TextDocument.update(document, params.contentChanges, version);
      this.sinceEdit.clear();
      if (this.withheld.delete(uri)) return opening(document);
      this.unchecked.add(uri);
    }
    return message;
  }

  fromServer(message: Message): void {
    if (message.method === undefined) {
      this.unanswered.delete(message.id);
      this.sinceEdit.delete(message.id);
    }
    if (message.method === "textDocument/publishDiagnostics") {
      const { uri, version } = message.params as { uri: string; version?: number };
      if (version === this.documents.get(uri)?.version) this.unchecked.delete(uri);
    }
    if (message.method === "$/progress") {
      const { token, value } = message.params as { token: unknown; value: { kind?: string } };
      if (value.kind === "begin") this.inProgress.add(token);
      if (value.kind === "end") this.inProgress.delete(token);
    }
  }

  hasUncheckedEdit(): boolean {
    return this.unchecked.size > 0;
  }

  /** What the client is still owed by a server that has died. `retry` leaves the newest requests for `replay`. */
  looseEnds(reason: string, retry: boolean): Message[] {
    const error = { code: REQUEST_FAILED, message: reason };
    if (!retry) this.sinceEdit.clear();
    const failed = [...this.unanswered].filter((id) => !this.sinceEdit.has(id));
    const messages = [
      ...failed.map((id) => ({ jsonrpc: "2.0", id, error })),
      ...[...this.inProgress].map((token) => notification("$/progress", { token, value: { kind: "end" } })),
    ];
    for (const id of failed) this.unanswered.delete(id);
    this.unchecked.clear();
    this.inProgress.clear();
    return messages;
  }

  /** Keep the likeliest culprit from the next server. Returns the diagnostic that says so, if there is one. */
  withhold(reason: string): Message | undefined {
    const document = this.offered().at(-1);
    if (!document) return undefined;
    const { uri, version } = document;
    this.withheld.add(uri);
    const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };
    const message = `${reason}\nIt is checked again when you change it.`;
    const diagnostics = [{ range, message, severity: 1, source: "lanthorn", code: "limit" }];
    return notification("textDocument/publishDiagnostics", { uri, version, diagnostics });
  }

  /** What brings a new server up to date. */
  replay(): Message[] {
    const setUp = [...this.setUp.values()].map((each) => ("id" in each ? { ...each, id: REPLAYED } : each));
    return [...setUp, ...this.offered().map(opening), ...this.sinceEdit.values()];
  }

  private offered(): TextDocument[] {
    return [...this.documents.values()].filter((document) => !this.withheld.has(document.uri));
  }
}

function opening(document: TextDocument): Message {
  const { uri, languageId, version } = document;
  const textDocument = { uri, languageId, version, text: document.getText() };
  return notification("textDocument/didOpen", { textDocument });
}
