// If a list of completions reaches VS Code after another word is begun, it is reused for that word, and
// nothing in it matches. Only providers that gave no items are asked again. So one that never gives any
// can tell that the server was passed over, and have the list made afresh.

import { type Disposable, languages, type Position, type TextDocument } from "vscode";
import type { Middleware } from "vscode-languageclient/node";

const LANGUAGES = ["lanthorn", "markdown"];

let lastAsked: { document: TextDocument; position: Position } | undefined;

export const provideCompletionItem: Middleware["provideCompletionItem"] = (
  document,
  position,
  context,
  token,
  next,
) => {
  lastAsked = { document, position };
  return next(document, position, context, token);
};

/** Call this before the server starts: VS Code asks the oldest provider last. */
export function replaceLateCompletions(): Disposable {
  return languages.registerCompletionItemProvider(LANGUAGES, {
    provideCompletionItems(document, position) {
      const wasPassedOver = lastAsked?.document === document && !lastAsked.position.isEqual(position);
      if (wasPassedOver) restartOpenList();
      return undefined;
    },
  });
}

/** A change of providers does that. "Trigger Suggest" would also reopen a list that the user has since left. */
function restartOpenList(): void {
  // Or a server that has stopped would count as passed over for ever.
  lastAsked = undefined;
  languages.registerCompletionItemProvider(LANGUAGES, { provideCompletionItems: () => undefined }).dispose();
}
