// The commands that open a preview and steer it.

import {
  commands,
  type Disposable,
  Location,
  Position,
  Range,
  Uri,
  ViewColumn,
  window,
  workspace,
} from "vscode";
import type { Position as WirePosition } from "vscode-languageclient/node";
import { type View, VIEWS } from "./expansion";
import { editorsOf } from "./paint";
import type { Preview } from "./preview";
import type { Previews } from "./previews";

const TOP = new Range(0, 0, 0, 0);
// A peek goes under its group unless that is further than this from the cursor, and so perhaps off the screen.
const NEARBY_LINES = 15;

export async function peek(previews: Previews, uri: Uri, at?: WirePosition): Promise<void> {
  const active = window.activeTextEditor;
  const editor =
    active?.document.uri.toString() === uri.toString() ? active : await window.showTextDocument(uri);
  const { selection } = editor;
  const position = at ? new Position(at.line, at.character) : selection.active;
  const preview = previews.of(editor.document, "peek");
  await preview.follow(position);
  const end = preview.covered()?.end;
  const under = end && end.line - position.line <= NEARBY_LINES ? end : position;
  // Asking for a peek where one is open would only close it.
  await commands.executeCommand("closeReferenceSearch");
  await commands.executeCommand(
    "editor.action.peekLocations",
    uri,
    under,
    [new Location(preview.uri, TOP)],
    "peek",
  );
  editor.selection = selection;
}

export function registerCommands(previews: Previews): Disposable[] {
  // A button names its preview. A key or the palette means the focused one, or else the one on screen.
  const steer = (act: (preview: Preview, view?: View) => unknown) => (uri?: unknown, view?: unknown) => {
    const named = uri instanceof Uri ? uri : window.activeTextEditor?.document.uri;
    const visible = previews.visible();
    const preview =
      (named && previews.get(named)) ??
      visible.find(({ source }) => source.uri.toString() === named?.toString());
    return preview && act(preview, typeof view === "string" && view in VIEWS ? (view as View) : undefined);
  };
  return [
    commands.registerCommand("lanthorn.previewToSide", (uri?: unknown) => openToSide(previews, uri)),
    commands.registerCommand(
      "lanthorn.previousStep",
      steer((preview) => step(preview, -1)),
    ),
    commands.registerCommand(
      "lanthorn.nextStep",
      steer((preview) => step(preview, 1)),
    ),
    commands.registerCommand("lanthorn.chooseView", steer(chooseView)),
  ];
}

async function openToSide(previews: Previews, uri: unknown): Promise<void> {
  const source =
    uri instanceof Uri ? await workspace.openTextDocument(uri) : window.activeTextEditor?.document;
  if (source?.languageId !== "lanthorn") return;
  const preview = previews.of(source, "side");
  const viewColumn = editorsOf(preview.uri)[0]?.viewColumn ?? ViewColumn.Beside;
  await window.showTextDocument(preview.uri, { viewColumn, preserveFocus: true, preview: false });
}

function step(preview: Preview, by: 1 | -1): void {
  preview.move(by);
  for (const editor of editorsOf(preview.uri)) editor.revealRange(TOP);
}

async function chooseView(preview: Preview, view?: View): Promise<void> {
  const choices = Object.entries(VIEWS).map(([label, description]) => ({
    label: label as View,
    description,
  }));
  view ??= (await window.showQuickPick(choices, { placeHolder: `Now showing ${preview.view}` }))?.label;
  if (view) await preview.setView(view);
}
