// Joins Monaco's LSP client to the server, and supplies the few things that it lacks.

import type { Position, Range } from "../../../preview/wire";
import type { Message } from "../../../pyodide/src/server";
import { type Connection, DOCUMENT } from "../connection";
import { notify } from "../page";
import { type editor, MonacoLspClient } from "./monaco";

export const START_RENAME = "lanthorn.startRename";

const INFO = 3;
// Monaco shows no error of these, but a refusal says why.
const REFUSABLE = ["textDocument/rename", "textDocument/formatting", "codeAction/resolve"];

interface Capabilities {
  textDocument: { completion: { completionItem: object } };
}

interface CompletionItem {
  label: string;
  insertText?: string;
  textEdit?: { range: Range; newText: string };
}

export function startClient(connection: Connection, model: editor.ITextModel): void {
  let deliver: ((message: Message) => void) | undefined;
  const amendments = new Map<Message["id"], (answer: Message) => void>();

  function send(message: Message): void {
    const { id, method } = message;
    const params = message.params as { capabilities: Capabilities; position: Position };
    if (method === "initialize") {
      Object.assign(params.capabilities.textDocument.completion.completionItem, { snippetSupport: true });
      Object.assign(params.capabilities, { experimental: { commands: { commands: [START_RENAME] } } });
      // The page has its own Run button, and the preview is always open.
      Object.assign(params, { initializationOptions: { codeLens: { preview: false, run: false } } });
    } else if (method === "textDocument/completion") {
      const range = wordBefore(model, params.position);
      amendments.set(id, (answer) => replaceWord(answer, range));
    } else if (method === "textDocument/codeAction") {
      amendments.set(id, amendActions);
    } else if (REFUSABLE.includes(method ?? "")) {
      amendments.set(id, ({ error }) => error && notify("problem", `Nothing was changed. ${error.message}`));
    }
    connection.send(message);
  }

  connection.onMessage = (message) => {
    if (message.method === "window/showMessage") return showMessage(message);
    amendments.get(message.id)?.(message);
    amendments.delete(message.id);
    deliver?.(message);
  };
  const transport = {
    state: { value: { state: "open" }, onChange: () => ({ dispose: () => undefined }) },
    send: (message: Message) => Promise.resolve(send(message)),
    setListener: (listener: typeof deliver) => (deliver = listener),
  };
  new MonacoLspClient(transport as never, { allowedLocalCommands: [START_RENAME] });
}

function showMessage({ params }: Message): void {
  const { type, message } = params as { type: number; message: string };
  const isOfRun = message.startsWith(`${DOCUMENT.split("/").at(-1) ?? ""}: `);
  // A run's outcome has its own place on the page.
  if (!isOfRun) notify(type < INFO ? "problem" : "news", message);
}

function amendActions(answer: Message): void {
  const actions = answer.result as { kind?: string }[] | null | undefined;
  if (!actions) return;
  // Monaco keeps `source` actions out of its menu.
  for (const action of actions) if (action.kind === "source.evaluate") action.kind = "";
  // The stepper is always on show.
  answer.result = actions.filter(({ kind }) => !kind?.startsWith("refactor.preview"));
}

function wordBefore(model: editor.ITextModel, end: Position): Range {
  const word = model.getWordUntilPosition({ lineNumber: end.line + 1, column: end.character + 1 });
  return { start: { line: end.line, character: word.startColumn - 1 }, end };
}

/** Given no range, this client would insert a completion after what is typed of it, and filter nothing. */
function replaceWord(answer: Message, range: Range): void {
  for (const item of (answer.result as { items?: CompletionItem[] } | null | undefined)?.items ?? []) {
    item.textEdit ??= { range, newText: item.insertText ?? item.label };
  }
}
