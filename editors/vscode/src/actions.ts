// Fits the server's code actions to VS Code's menu.

import { CodeAction, CodeActionKind, type Command, commands, Selection, Uri, window } from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import type { Position } from "../../preview/wire";
import { toPosition } from "./ranges";

const PREVIEW = CodeActionKind.Refactor.append("preview");

/** The menu has a fixed order of kinds, and puts any that it does not know last, under "More Actions". */
export const provideCodeActions: Middleware["provideCodeActions"] = async (
  document,
  range,
  context,
  token,
  next,
) => {
  const actions = (await next(document, range, context, token)) ?? [];
  // A key binding that asks for this very kind must still get it.
  if (context.only && PREVIEW.contains(context.only)) return actions;
  const previews = actions.filter((action) => isOfKind(action, PREVIEW));
  const first = context.only ? CodeActionKind.RefactorRewrite : CodeActionKind.QuickFix;
  for (const preview of previews) preview.kind = first.append("preview");
  const fixes = actions.filter(
    (action) => isOfKind(action, CodeActionKind.QuickFix) && !previews.includes(action),
  );
  return [...new Set([...fixes, ...previews, ...actions])];
};

function isOfKind(action: CodeAction | Command, kind: CodeActionKind): action is CodeAction {
  return action instanceof CodeAction && action.kind !== undefined && kind.contains(action.kind);
}

export async function startRename(uri: string, at: Position): Promise<void> {
  const editor = window.activeTextEditor;
  if (editor?.document.uri.toString() !== Uri.parse(uri).toString()) return;
  editor.selection = new Selection(toPosition(at), toPosition(at));
  await commands.executeCommand("editor.action.rename");
}
