// Markdown with `lanthorn` fences. Each such file is registered by itself, so that other Markdown gets nothing from us.

import { commands, type Disposable, type TextDocument, window, workspace } from "vscode";
import type { DynamicFeature, LanguageClient, ServerCapabilities } from "vscode-languageclient/node";
import { type Fence, fencesIn } from "./fences";

// Formatting, folding, the outline and colours are left to Markdown's own extensions.
const PROVIDERS: Record<string, keyof ServerCapabilities> = {
  hover: "hoverProvider",
  codeAction: "codeActionProvider",
  inlayHint: "inlayHintProvider",
  completion: "completionProvider",
  signatureHelp: "signatureHelpProvider",
  definition: "definitionProvider",
  references: "referencesProvider",
  rename: "renameProvider",
};
const INCREMENTAL = 2;

const known = new WeakMap<TextDocument, { version: number; fences: Fence[] }>();

export function fencesOf(document: TextDocument): Fence[] {
  if (document.languageId !== "markdown") return [];
  if (known.get(document)?.version !== document.version)
    known.set(document, { version: document.version, fences: fencesIn(document.getText()) });
  return known.get(document)?.fences ?? [];
}

export function hasProgram(document: TextDocument): boolean {
  return document.languageId === "lanthorn" || fencesOf(document).length > 0;
}

export class Notes {
  private client: LanguageClient | undefined;
  private readonly served = new Map<string, () => void>();

  /** `programFound` is called whenever some open document has a program. */
  constructor(private readonly programFound: () => void) {}

  register(): Disposable[] {
    // After the client has heard of an edit, or it would send that on top of the text that already has it.
    const soon = () => queueMicrotask(() => this.update());
    return [
      workspace.onDidOpenTextDocument(soon),
      workspace.onDidCloseTextDocument(soon),
      workspace.onDidChangeTextDocument(({ document }) => document.languageId === "markdown" && soon()),
      window.onDidChangeActiveTextEditor(soon),
    ];
  }

  /** Call each time that a server has started, which knows nothing of the last one's files. */
  serveBy(client: LanguageClient): void {
    this.client = client;
    this.served.clear();
    this.update();
  }

  update(): void {
    const programs = workspace.textDocuments.filter(hasProgram);
    if (programs.length > 0) this.programFound();
    const active = window.activeTextEditor?.document;
    void commands.executeCommand("setContext", "lanthorn.hasProgram", !!active && hasProgram(active));
    if (!this.client?.isRunning()) return;

    const notes = programs.filter(({ languageId }) => languageId === "markdown");
    for (const [uri, withdraw] of this.served) {
      if (notes.some((document) => document.uri.toString() === uri)) continue;
      this.served.delete(uri);
      withdraw();
    }
    for (const document of notes) {
      const uri = document.uri.toString();
      if (!this.served.has(uri)) this.served.set(uri, serve(this.client, document));
    }
  }
}

/** Returns what undoes it. */
function serve(client: LanguageClient, { uri }: TextDocument): () => void {
  const id = uri.toString();
  // VS Code takes a pattern that equals the path as a match, whatever signs are in it.
  const documentSelector = [{ language: "markdown", scheme: uri.scheme, pattern: uri.fsPath }];
  const stated = client.initializeResult?.capabilities ?? {};
  const wanted: [string, unknown][] = [
    ["didOpen", true],
    ["didChange", { syncKind: INCREMENTAL }],
    ["didClose", true],
    ...Object.entries(PROVIDERS).map(([method, name]): [string, unknown] => [method, stated[name]]),
  ];
  const features = wanted.flatMap(([method, options]) => {
    if (!options) return [];
    const feature = (client.getFeature as (method: string) => DynamicFeature<object>).call(
      client,
      `textDocument/${method}`,
    );
    feature.register({ id, registerOptions: Object.assign({}, options, { documentSelector }) });
    return feature;
  });
  return () => features.forEach((feature) => feature.unregister(id));
}
