import { commands, type ExtensionContext, languages, workspace } from "vscode";
import { alignIn } from "./indent";
import { LAUNCH_SETTINGS } from "./launch";
import { Server } from "./server";

let running: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const server = new Server(context.asAbsolutePath("out/server"), {});
  running = server;
  context.subscriptions.push(
    commands.registerCommand("lanthorn.restartServer", () => server.restart()),
    languages.registerOnTypeFormattingEditProvider("lanthorn", { provideOnTypeFormattingEdits: alignIn }, "\n", " "),
    workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    workspace.onDidChangeConfiguration((event) => {
      if (LAUNCH_SETTINGS.some((setting) => event.affectsConfiguration(setting))) void server.restart();
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
