// Monaco with its LSP client, and without the dozens of languages that its main module brings.

import "monaco-editor/features/register.all.js";

export * from "monaco-editor/editor.js";
// The package itself exports this only through its main module.
export { MonacoLspClient } from "../../node_modules/monaco-editor/esm/external/monaco-lsp-client/out/index.js";
