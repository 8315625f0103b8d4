// The commands that open a preview and steer it.

import { commands, type Disposable, Uri, window, workspace } from "vscode";
import type { Move } from "../../../preview/stepper";
import { isView, type View, VIEWS } from "../../../preview/wire";
import { asking } from "../lists";
import type { Previews } from "./previews";

const MOVES: Record<string, Move> = {
  "lanthorn.firstStep": "first",
  "lanthorn.previousGroup": "previousGroup",
  "lanthorn.previousStep": "previous",
  "lanthorn.nextStep": "next",
  "lanthorn.nextGroup": "nextGroup",
  "lanthorn.stepOver": "over",
  "lanthorn.stepToCursor": "cursor",
  "lanthorn.lastStep": "last",
};

export function registerCommands(previews: Previews): Disposable[] {
  async function openToSide(uri: unknown, view?: View): Promise<void> {
    const source =
      uri instanceof Uri ? await workspace.openTextDocument(uri) : window.activeTextEditor?.document;
    if (source?.languageId === "lanthorn") previews.openToSide(source, view);
  }

  async function chooseView(...given: unknown[]): Promise<void> {
    const stepper = previews.current()?.stepper;
    if (!stepper) return;
    const choices = Object.entries(VIEWS).map(([label, description]) => ({ label, description }));
    const question = asking(`Now showing ${stepper.state.view}`);
    const view = given.find(isView) ?? (await window.showQuickPick(choices, question))?.label;
    if (isView(view)) await stepper.act({ kind: "view", view });
  }

  return [
    commands.registerCommand("lanthorn.previewToSide", (uri?: unknown) => openToSide(uri)),
    commands.registerCommand("lanthorn.previewEvaluation", (uri?: unknown) => openToSide(uri, "evaluation")),
    commands.registerCommand("lanthorn.closeInlinePreview", () => previews.closeInline()),
    commands.registerCommand("lanthorn.chooseView", chooseView),
    ...Object.entries(MOVES).map(([command, move]) =>
      commands.registerCommand(command, () => previews.current()?.stepper.act({ kind: "move", move })),
    ),
  ];
}
