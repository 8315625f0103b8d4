// Joins Monaco's LSP client to the server, and supplies the few things that it lacks.

import type { Position, Range } from "../../../preview/wire";
import type { Message } from "../../../pyodide/src/server";
import { type Connection } from "../connection";
import { notify } from "../notices";
import { messageOf, part, plainProse } from "../page";
import { type editor, MonacoLspClient } from "./monaco";

export const START_RENAME = "lanthorn.startRename";
export const SELECT = "lanthorn.select";
const COMMANDS = [START_RENAME, SELECT, "editor.action.triggerParameterHints"];

const INFO = 3;
// Until the hints of a new text come, the value at its end is the old text's.
const OLD_HINTS = "old-hints";
// Monaco shows no error of these, but a refusal says why.
const REFUSABLE = ["textDocument/prepareRename", "textDocument/rename", "codeAction/resolve"];
const FORMATTING = ["textDocument/formatting", "textDocument/rangeFormatting"];

interface Capabilities {
  textDocument: { completion: { completionItem: object } };
}

interface Diagnostic {
  code: string;
  range: Range;
  message: string;
}

interface CompletionItem {
  label: string;
  insertText?: string;
  textEdit?: { range: Range; newText: string };
}

export function startClient(
  connection: Connection,
  model: editor.ITextModel,
  cursor: () => Position | undefined,
): void {
  let deliver: ((message: Message) => void) | undefined;
  let diagnostics: Diagnostic[] = [];
  const amendments = new Map<Message["id"], (answer: Message) => void>();

  function send(message: Message): void {
    const { id, method } = message;
    const params = message.params as { capabilities: Capabilities; position: Position };
    if (method === "initialize") {
      Object.assign(params.capabilities.textDocument.completion.completionItem, { snippetSupport: true });
      Object.assign(params.capabilities, { experimental: { commands: { commands: COMMANDS } } });
      // The page has its own Run button, and the preview is always open.
      Object.assign(params, { initializationOptions: { codeLens: { preview: false, run: false } } });
    } else if (method === "textDocument/completion") {
      const range = wordBefore(model, params.position);
      amendments.set(id, (answer) => {
        const { start } = wordBefore(model, cursor() ?? range.end);
        // Monaco would reuse a late list for the next word, and find no match. Given none, it asks again.
        if (start.character > range.start.character && answer.result) answer.result = { items: [] };
        else replaceWord(answer, range);
      });
    } else if (method === "textDocument/codeAction") {
      amendments.set(id, amendActions);
    } else if (REFUSABLE.includes(method ?? "")) {
      amendments.set(id, ({ error }) => error && refuse(error.message));
    } else if (FORMATTING.includes(method ?? "")) {
      amendments.set(id, (answer) => explainFormatting(answer, diagnostics));
    } else if (method === "textDocument/inlayHint") {
      const version = model.getVersionId();
      amendments.set(id, (answer) => amendHints(answer, version === model.getVersionId()));
    } else if (method === "textDocument/didOpen") {
      // Before this, Monaco would drop their commands without a word.
      for (const name of ["format", "refactor"]) part(name, HTMLButtonElement).disabled = false;
    } else if (method === "textDocument/didChange") {
      part("editor").classList.add(OLD_HINTS);
    }
    connection.send(message);
  }

  connection.onMessage = (message) => {
    if (message.method === "window/showMessage") return showMessage(message);
    if (message.method === "textDocument/publishDiagnostics") {
      ({ diagnostics } = message.params as { diagnostics: Diagnostic[] });
      for (const each of diagnostics) each.message = plainProse(each.message);
    }
    amendments.get(message.id)?.(message);
    amendments.delete(message.id);
    deliver?.(message);
  };
  // Monaco also hands a refused request to its progress bar, which reports it as a fault of the page.
  addEventListener("unhandledrejection", (event) => {
    if (messageOf(event.reason) === lastRefusal) event.preventDefault();
  });
  const transport = {
    state: { value: { state: "open" }, onChange: () => ({ dispose: () => undefined }) },
    send: (message: Message) => Promise.resolve(send(message)),
    setListener: (listener: typeof deliver) => (deliver = listener),
  };
  new MonacoLspClient(transport as never, { allowedLocalCommands: COMMANDS });
}

function showMessage({ params }: Message): void {
  const { type, message } = params as { type: number; message: string };
  notify(type < INFO ? "problem" : "news", message);
}

let lastRefusal: string | undefined;

function refuse(reason: string): void {
  notify("problem", `Nothing was changed. ${reason}`);
  lastRefusal = reason;
}

/** The server answers with no edits both for a text that it cannot parse and for one that needs none. */
function explainFormatting({ result, error }: Message, diagnostics: Diagnostic[]): void {
  if ((result as unknown[] | null | undefined)?.length) return;
  const broken = diagnostics.find(({ code }) => code === "syntax" || code === "limit");
  if (error) refuse(error.message);
  else if (broken) refuse(`Mend the error on line ${broken.range.start.line + 1} first.`);
  else notify("news", "This is already laid out.");
}

function amendHints({ result }: Message, areCurrent: boolean): void {
  for (const hint of (result ?? []) as { label: unknown; tooltip?: unknown }[]) {
    if (typeof hint.label === "string") hint.label = plainProse(hint.label);
    if (typeof hint.tooltip === "string") hint.tooltip = plainProse(hint.tooltip);
  }
  if (result && areCurrent) part("editor").classList.remove(OLD_HINTS);
}

function amendActions(answer: Message): void {
  const actions = answer.result as
    { title: string; kind?: string; disabled?: { reason: string } }[] | null | undefined;
  if (!actions) return;
  for (const action of actions) {
    action.title = plainProse(action.title);
    if (action.disabled) action.disabled.reason = plainProse(action.disabled.reason);
    // Monaco keeps `source` actions out of its menu.
    if (action.kind === "source.evaluate") action.kind = "";
  }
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
