// Starts the bundled debug adapter, with or without a launch.json.

import * as path from "node:path";
import * as vscode from "vscode";
import { findAdapter } from "./launch";
import { asking } from "./lists";
import type { Server } from "./server";

const TYPE = "lanthorn";
// Longer than one letter, which would be a drive.
const URI_SCHEME = /^[a-z][\w+.-]+:/i;

export function registerDebugging(bundle: string, server: Server): vscode.Disposable[] {
  let viewShown: Promise<void> | undefined;
  return [
    vscode.debug.registerDebugConfigurationProvider(TYPE, {
      resolveDebugConfiguration: (_, given) => withConsole(given.program ? given : forActiveFile(given)),
      resolveDebugConfigurationWithSubstitutedVariables: withWholePath,
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, {
      async createDebugAdapterDescriptor({ configuration }) {
        const { command, args = [] } = await findAdapter(bundle);
        if (!configuration.noDebug) await (viewShown ??= showDebugView());
        return new vscode.DebugAdapterExecutable(command, args, { cwd: bundle });
      },
    }),
    vscode.commands.registerCommand("lanthorn.debugDesugared", (given?: unknown) =>
      debugDesugared(server, given),
    ),
  ];
}

/** The value and the logpoints show only there, and by default VS Code opens it for the first session alone. */
function withConsole(given: vscode.DebugConfiguration | undefined) {
  const setting = vscode.workspace.getConfiguration("debug").get("internalConsoleOptions");
  return given && setting !== "neverOpen"
    ? { internalConsoleOptions: "openOnSessionStart", ...given }
    : given;
}

/** The adapter starts in the extension's folder, where a relative path would lead nowhere. */
function withWholePath(folder: vscode.WorkspaceFolder | undefined, given: vscode.DebugConfiguration) {
  const program: unknown = given.program;
  const base = (folder ?? vscode.workspace.workspaceFolders?.[0])?.uri.fsPath;
  if (typeof program !== "string" || path.isAbsolute(program) || URI_SCHEME.test(program)) return given;
  if (base !== undefined) return { ...given, program: path.resolve(base, program) };
  throw new Error(`"${program}" is a relative path, and no folder is open. Give the program's whole path.`);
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

async function debugDesugared(server: Server, given?: unknown): Promise<void> {
  const strategies = (await server.views()).filter(({ kind }) => kind === "strategy").map(({ name }) => name);
  const question = asking("Debug the program as which strategy desugars it?");
  const strategy =
    strategies.find((name) => name === given) ?? (await vscode.window.showQuickPick(strategies, question));
  const configuration = strategy && forActiveFile({ name: `Lanthorn, ${strategy}`, strategy });
  if (configuration) await vscode.debug.startDebugging(undefined, configuration);
}
