// Decides which program to start as the language server.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import { workspace } from "vscode";
import type { Executable } from "vscode-languageclient/node";
import { pastStub } from "./apple";

export const LAUNCH_SETTINGS = ["lanthorn.pythonPath", "lanthorn.serverPath"] as const;

const OLDEST_MINOR = 11;
const NEEDS = `needs Python 3.${OLDEST_MINOR} or later`;
const PYTHONS =
  process.platform === "win32"
    ? ["py", "python", "python3"]
    : ["python3", "python", "python3.15", "python3.14", "python3.13", "python3.12", "python3.11"];

// With these flags Python imports only from its standard library and its working folder.
const ISOLATED = ["-E", "-S"];

/**
 * Nothing if the user has named no program and there is no Python. Rejects, saying what to do, if what the user
 * has named does not work. `bundle` is the folder of the bundled server.
 */
export async function findServer(bundle: string): Promise<Executable | undefined> {
  // Never the workspace: Python imports from the working folder, and Windows looks for programs there.
  const options = { cwd: bundle };
  const server = configuredProgram("lanthorn.serverPath");
  if (server === undefined) {
    const { python } = await findPython(bundle);
    return python === undefined
      ? undefined
      : { command: python, args: [...ISOLATED, "-m", "lanthorn_ls"], options };
  }
  if ((await outputOf(server, ["--version"], bundle)) === undefined) {
    throw new Error(
      `Cannot run "${server}". Set lanthorn.serverPath to lanthorn-ls, or clear it to use the bundled server.`,
    );
  }
  return { command: server, args: ["--stdio"], options };
}

export async function findAdapter(bundle: string): Promise<Executable> {
  const { python, tooOld = "none is on PATH" } = await findPython(bundle);
  if (python === undefined)
    throw new Error(
      `Debugging ${NEEDS}, but ${tooOld}. Install it, or set lanthorn.pythonPath to one. "Lanthorn: Step Through Evaluation" works without it.`,
    );
  return { command: python, args: [...ISOLATED, "-m", "lanthorn_dap"] };
}

async function findPython(cwd: string): Promise<{ python?: string; tooOld?: string }> {
  const chosen = configuredProgram("lanthorn.pythonPath");
  let tooOld: string | undefined;
  const mac = {
    searchPath: process.env.PATH ?? "",
    stub: "/usr/bin/python3",
    toolsFolder: () => outputOf("/usr/bin/xcode-select", ["--print-path"], cwd),
  };
  for (const name of chosen === undefined ? PYTHONS : [chosen]) {
    const python = process.platform === "darwin" ? await pastStub(name, mac) : name;
    if (python === undefined) continue;
    const output = await outputOf(
      python,
      [...ISOLATED, "-c", "import sys; print('%d.%d' % sys.version_info[:2])"],
      cwd,
    );
    const version = /^(\d+)\.(\d+)$/m.exec(output ?? "");
    if (version?.[1] === "3" && Number(version[2]) >= OLDEST_MINOR) return { python };
    if (version) tooOld ??= `"${python}" is Python ${version[0]}`;
  }
  if (chosen === undefined) return { tooOld };
  throw new Error(
    `Lanthorn ${NEEDS}, but ${tooOld ?? `"${chosen}" does not run as Python`}. Change or clear lanthorn.pythonPath.`,
  );
}

/** A bare name is left for a search of PATH; any other path is made absolute. */
function configuredProgram(setting: (typeof LAUNCH_SETTINGS)[number]): string | undefined {
  const value = workspace.getConfiguration().get<unknown>(setting);
  if (typeof value !== "string" || value.trim() === "") return undefined;
  const program = value
    .trim()
    .replace(/^(~|\$\{userHome\})(?=[/\\])/, homedir)
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(program) || path.basename(program) === program) return program;
  // VS Code hides an untrusted folder's own settings, but the user's may point into the folder too.
  const folder = workspace.isTrusted ? workspace.workspaceFolders?.[0] : undefined;
  return folder && path.resolve(folder.uri.fsPath, program);
}

async function outputOf(program: string, args: string[], cwd: string): Promise<string | undefined> {
  try {
    return (await promisify(execFile)(program, args, { cwd, timeout: 30_000 })).stdout;
  } catch {
    return undefined;
  }
}
