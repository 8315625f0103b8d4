// On a Mac without developer tools, /usr/bin/python3 is a stub. Running it opens a dialog that offers to install them.

import { access, constants, realpath } from "node:fs/promises";
import * as path from "node:path";

export interface Mac {
  searchPath: string;
  stub: string;
  /** What `xcode-select --print-path` prints, which opens no dialog. */
  toolsFolder(): Promise<string | undefined>;
}

/** Where `program` is, passing over the stub. Nothing, if it is nowhere else. */
export async function pastStub(program: string, mac: Mac): Promise<string | undefined> {
  const folders = mac.searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const files = path.isAbsolute(program) ? [program] : folders.map((folder) => path.join(folder, program));
  for (const file of files) {
    if (!(await canRun(file))) continue;
    if ((await realpath(file)) !== mac.stub) return file;
    // The folder is still named after the tools have been deleted.
    const tools = (await mac.toolsFolder())?.trim();
    if (tools && (await canRun(path.join(tools, "usr", "bin", "python3")))) return file;
  }
  return undefined;
}

function canRun(file: string): Promise<boolean> {
  return access(file, constants.X_OK).then(
    () => true,
    () => false,
  );
}
