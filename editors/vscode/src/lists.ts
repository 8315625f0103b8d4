// How the extension asks for a choice.

import type { QuickPickOptions } from "vscode";

/** A preview takes the focus back late from the command palette, which would close the list as it opens. */
export function asking(placeHolder: string): QuickPickOptions {
  return { placeHolder, ignoreFocusOut: true };
}
