import { commands, type ExtensionContext, languages, Uri, window, workspace } from "vscode";
import type { ExecuteCommandSignature, Position } from "vscode-languageclient/node";
import { alignIn } from "./indent";
import { LAUNCH_SETTINGS } from "./launch";
import { peek, registerCommands } from "./preview/commands";
import { Previews } from "./preview/previews";
import { Server } from "./server";

let running: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const server = new Server(context.asAbsolutePath("out/server"), { executeCommand }, () =>
    previews.serverStarted(),
  );
  const previews: Previews = new Previews(server);

  // The server's commands get a URI as a string from a lens, as a Uri from a button, and none from the palette.
  function executeCommand(
    command: string,
    [target, position]: unknown[],
    next: ExecuteCommandSignature,
  ): unknown {
    const given = typeof target === "string" ? Uri.parse(target) : target;
    const uri = given instanceof Uri ? given : window.activeTextEditor?.document.uri;
    if (!uri) return undefined;
    if (command !== "lanthorn.preview") return next(command, [uri.toString()]);
    return peek(previews, uri, typeof target === "string" ? (position as Position | undefined) : undefined);
  }

  context.subscriptions.push(
    ...previews.register(),
    ...registerCommands(previews),
    commands.registerCommand("lanthorn.restartServer", () => server.restart()),
    languages.registerOnTypeFormattingEditProvider(
      "lanthorn",
      { provideOnTypeFormattingEdits: alignIn },
      "\n",
      " ",
    ),
    workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    workspace.onDidChangeConfiguration((event) => {
      if (LAUNCH_SETTINGS.some((setting) => event.affectsConfiguration(setting))) void server.restart();
    }),
  );
  running = server;
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
