// Starts the bundled debug adapter, with or without a launch.json.

import * as vscode from "vscode";
import { isStrategy, STRATEGIES } from "../../preview/wire";
import { findAdapter } from "./launch";
import { asking } from "./lists";

const TYPE = "lanthorn";

export function registerDebugging(bundle: string): vscode.Disposable[] {
  let viewShown: Promise<void> | undefined;
  return [
    vscode.debug.registerDebugConfigurationProvider(TYPE, {
      resolveDebugConfiguration: (_, given) => (given.program ? given : forActiveFile(given)),
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, {
      async createDebugAdapterDescriptor({ configuration }) {
        const { command, args = [] } = await findAdapter(bundle);
        if (!configuration.noDebug) await (viewShown ??= showDebugView());
        return new vscode.DebugAdapterExecutable(command, args, { cwd: bundle });
      },
    }),
    vscode.commands.registerCommand("lanthorn.debugDesugared", debugDesugared),
  ];
}

/** A Variables view that VS Code first opens at a stop leaves every scope collapsed. */
async function showDebugView(): Promise<void> {
  if (vscode.workspace.getConfiguration("debug").get("openDebug") === "neverOpen") return;
  await vscode.commands.executeCommand("workbench.view.debug");
  await vscode.commands.executeCommand("workbench.action.focusActiveEditorGroup");
}

function forActiveFile(given: Partial<vscode.DebugConfiguration>): vscode.DebugConfiguration | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editors = activeTextEditor ? [activeTextEditor] : visibleTextEditors;
  const document = editors.find((editor) => editor.document.languageId === "lanthorn")?.document;
  if (!document) {
    void vscode.window.showWarningMessage("Open a Lanthorn file to debug it.");
    return undefined;
  }
  // The name by which VS Code sets breakpoints in it.
  const program = document.uri.scheme === "file" ? document.uri.fsPath : document.uri.toString();
  const text = document.isDirty || document.uri.scheme !== "file" ? document.getText() : undefined;
  return { name: "Lanthorn", request: "launch", ...given, type: TYPE, program, text };
}

async function debugDesugared(given?: unknown): Promise<void> {
  const question = asking("Debug the program as which strategy desugars it?");
  const strategy = isStrategy(given) ? given : await vscode.window.showQuickPick(STRATEGIES, question);
  const configuration = strategy && forActiveFile({ name: `Lanthorn, ${strategy}`, strategy });
  if (configuration) await vscode.debug.startDebugging(undefined, configuration);
}
