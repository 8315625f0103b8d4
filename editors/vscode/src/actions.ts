// Fits the server's code actions to VS Code's menu.

import {
  CodeAction,
  CodeActionKind,
  type Command,
  commands,
  Selection,
  TextEditorRevealType,
  Uri,
  window,
} from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import type { Position, Range } from "../../preview/wire";
import { toRange } from "./ranges";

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
  if (select(uri, { start: at, end: at })) await commands.executeCommand("editor.action.rename");
}

/** Does nothing, and says so, if the user has meanwhile gone to another file. */
export function select(uri: string, wanted: Range): boolean {
  const [editor, range] = [window.activeTextEditor, toRange(wanted)];
  if (editor?.document.uri.toString() !== Uri.parse(uri).toString()) return false;
  editor.selection = new Selection(range.start, range.end);
  editor.revealRange(range, TextEditorRevealType.InCenterIfOutsideViewport);
  return true;
}
