// The commands that open a preview and steer it.

import { commands, type Disposable, Uri, window, workspace } from "vscode";
import { asking } from "../lists";
import { hasProgram } from "../notes";
import type { Previews } from "./previews";

const MOVES = {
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
  /** A named view is opened to be stepped through, so it takes the keys. */
  async function openToSide(uri: unknown, view?: string): Promise<void> {
    const source =
      uri instanceof Uri ? await workspace.openTextDocument(uri) : window.activeTextEditor?.document;
    if (source && hasProgram(source)) previews.openToSide(source, view, view !== undefined);
  }

  async function chooseView(...given: unknown[]): Promise<void> {
    const stepper = previews.current()?.stepper;
    if (!stepper) return;
    const choices = stepper.state.views.map(({ name, description }) => ({ label: name, description }));
    const choice =
      choices.find(({ label }) => given.includes(label)) ??
      (await window.showQuickPick(choices, asking(`Now showing ${stepper.state.view}`)));
    if (choice) await stepper.act({ kind: "view", view: choice.label });
  }

  return [
    commands.registerCommand("lanthorn.previewToSide", (uri?: unknown) => openToSide(uri)),
    commands.registerCommand("lanthorn.previewEvaluation", (uri?: unknown) => openToSide(uri, "evaluation")),
    commands.registerCommand("lanthorn.previewClosures", (uri?: unknown) => openToSide(uri, "closures")),
    commands.registerCommand("lanthorn.closeInlinePreview", () => previews.closeInline()),
    commands.registerCommand("lanthorn.chooseView", chooseView),
    ...Object.entries(MOVES).map(([command, move]) =>
      commands.registerCommand(command, () => previews.current()?.stepper.act({ kind: "move", move })),
    ),
  ];
}
