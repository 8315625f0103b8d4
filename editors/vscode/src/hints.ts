// VS Code keeps the old text's inlay hints until it has the new one's, and cannot dim them. So if the server is
// late, we answer for it: with the old hints, in which a value says that it is being worked out.

import { type Disposable, InlayHint, languages, type Range, type TextDocument, workspace } from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import { PATIENCE_MS } from "../../preview/patience";

interface Shown {
  hint: InlayHint;
  offset: number;
  isOld: boolean;
}

const shown = new WeakMap<TextDocument, Shown[]>();

export const provideInlayHints: Middleware["provideInlayHints"] = async (document, range, token, next) => {
  const { version } = document;
  const hasOldValue = within(document, range).some(({ hint, isOld }) => isOld && isValue(hint));
  const answer = Promise.resolve(next(document, range, token)).then((hints) => {
    if (document.version === version && !token.isCancellationRequested)
      remember(document, range, hints ?? []);
    return hints;
  });
  if (!hasOldValue || !(await isLate(answer))) return answer;
  answer.then(askAgain, askAgain);
  return within(document, range).map((each) => standIn(document, each));
};

export function moveHintsWithEdits(): Disposable {
  return workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      for (const each of shown.get(document) ?? []) {
        each.isOld = true;
        if (each.offset >= rangeOffset)
          each.offset = Math.max(each.offset - rangeLength, rangeOffset) + text.length;
      }
    }
  });
}

function isValue({ label }: InlayHint): boolean {
  return typeof label === "string" && label.startsWith("⇒");
}

function within(document: TextDocument, range: Range): Shown[] {
  return (shown.get(document) ?? []).filter(({ offset }) => range.contains(document.positionAt(offset)));
}

/** Another editor may show the hints outside `range`, so they are kept. */
function remember(document: TextDocument, range: Range, hints: InlayHint[]): void {
  const replaced = new Set(within(document, range));
  shown.set(document, [
    ...(shown.get(document) ?? []).filter((each) => !replaced.has(each)),
    ...hints.map((hint) => ({ hint, offset: document.offsetAt(hint.position), isOld: false })),
  ]);
}

function isLate(answer: Promise<unknown>): Promise<boolean> {
  const patience = new Promise<boolean>((resolve) => setTimeout(resolve, PATIENCE_MS, true));
  return Promise.race([answer.then(() => false), patience]);
}

function standIn(document: TextDocument, { hint, offset }: Shown): InlayHint {
  const label = isValue(hint) ? "⇒ working it out…" : hint.label;
  const { paddingLeft, paddingRight, kind } = hint;
  return Object.assign(new InlayHint(document.positionAt(offset), label, kind), {
    paddingLeft,
    paddingRight,
  });
}

/** A change of providers does that. A provider's own event is not heard while an answer is on its way. */
function askAgain(): void {
  languages.registerInlayHintsProvider("lanthorn", { provideInlayHints: () => undefined }).dispose();
}
