// Opens a copy of a bundled example, with its preview.

import { Uri, ViewColumn, window, workspace } from "vscode";
import { asking } from "./lists";
import type { Previews } from "./preview/previews";

export async function openExample(
  folder: Uri,
  previews: Previews,
  wanted?: unknown,
  view?: unknown,
): Promise<void> {
  const names = (await workspace.fs.readDirectory(folder)).map(([file]) => file.replace(/\.lanthorn$/, ""));
  const name = names.find((it) => it === wanted) ?? (await window.showQuickPick(names, asking("Example")));
  if (name === undefined) return;
  const content = new TextDecoder().decode(
    await workspace.fs.readFile(Uri.joinPath(folder, `${name}.lanthorn`)),
  );
  const example =
    workspace.textDocuments.find((open) => open.isUntitled && open.getText() === content) ??
    (await workspace.openTextDocument({ language: "lanthorn", content }));
  await window.showTextDocument(example, ViewColumn.One);
  previews.openToSide(example, typeof view === "string" ? view : "passing", view !== undefined);
}
