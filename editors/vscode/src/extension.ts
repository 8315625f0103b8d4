import { commands, type ExtensionContext, Uri, window, workspace } from "vscode";
import type { ExecuteCommandSignature } from "vscode-languageclient/node";
import type { Position } from "../../preview/wire";
import { provideCodeActions, select, startRename } from "./actions";
import { provideCompletionItem, replaceLateCompletions } from "./completion";
import { registerDebugging } from "./debugging";
import { openExample } from "./examples";
import { moveHintsWithEdits, provideInlayHints } from "./hints";
import { LAUNCH_SETTINGS } from "./launch";
import { Notes } from "./notes";
import { registerCommands } from "./preview/commands";
import { Previews } from "./preview/previews";
import { Runs } from "./progress";
import { plain, toPosition } from "./ranges";
import { extendMarkdownIt } from "./rendered";
import { SELECT, Server, START_RENAME } from "./server";

let running: Server | undefined;

export function activate(context: ExtensionContext): object {
  const bundle = context.asAbsolutePath("out/server");
  const runs = new Runs((token) => server.cancelWork(token));
  const middleware = {
    executeCommand,
    provideCodeActions,
    provideCompletionItem,
    provideInlayHints,
    handleWorkDoneProgress: runs.handleProgress,
  };
  const server: Server = new Server(bundle, context.asAbsolutePath("out/pyodide"), middleware, (client) => {
    notes.serveBy(client);
    runs.finishAll();
    previews.serverStarted();
  });
  const notes = new Notes(() => void server.startOnce());
  const previews = new Previews(server, context.extensionUri);
  const examples = Uri.joinPath(context.extensionUri, "out", "examples");

  // The server's commands get a URI as a string from a lens, as a Uri from a button, and none from the palette.
  function executeCommand(
    command: string,
    [target, ...rest]: unknown[],
    next: ExecuteCommandSignature,
  ): unknown {
    const given = typeof target === "string" ? Uri.parse(target) : target;
    const uri = given instanceof Uri ? given : window.activeTextEditor?.document.uri;
    const more = typeof target === "string" ? rest : [];
    if (!uri) return undefined;
    const selection = window.activeTextEditor?.selection;
    if (command === "lanthorn.evaluate" && more.length === 0 && selection)
      more.push({ start: plain(selection.start), end: plain(selection.end) });
    // In Markdown the cursor picks the fence.
    if (command === "lanthorn.run" && target === undefined && selection)
      more.push({ position: plain(selection.active) });
    if (command !== "lanthorn.preview") return next(command, [uri.toString(), ...more]);
    return previews.openInline(uri, more[0] ? toPosition(more[0] as Position) : undefined);
  }

  context.subscriptions.push(
    replaceLateCompletions(),
    moveHintsWithEdits(),
    ...notes.register(),
    ...previews.register(),
    ...registerCommands(previews),
    ...registerDebugging(bundle, server),
    commands.registerCommand(START_RENAME, startRename),
    commands.registerCommand(SELECT, select),
    commands.registerCommand("lanthorn.openExample", (name?: unknown, view?: unknown) =>
      openExample(examples, previews, name, view),
    ),
    commands.registerCommand("lanthorn.restartServer", () => server.restart()),
    workspace.onDidGrantWorkspaceTrust(() => server.restartIfStarted()),
    workspace.onDidChangeConfiguration((event) => {
      if (LAUNCH_SETTINGS.some((setting) => event.affectsConfiguration(setting))) server.restartIfStarted();
    }),
  );
  running = server;
  notes.update();
  return { extendMarkdownIt };
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
