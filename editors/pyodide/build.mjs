// Builds the bundle: node build.mjs FOLDER PYTHON, where PYTHON has the server's dependencies installed.

import { execFileSync } from "node:child_process";
import { copyFile, mkdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { loadPyodide, version } from "pyodide";

const here = fileURLToPath(new URL(".", import.meta.url));
const pyodide = join(here, "node_modules", "pyodide");
const [folder, interpreter] = process.argv.slice(2);
if (!interpreter) {
  console.error("Usage: node build.mjs FOLDER PYTHON");
  process.exit(2);
}
const out = (name) => resolve(folder, name);

// Only the Python that will load a .pyc can write it.
const python = await loadPyodide();
python.runPython(await readFile(join(here, "compile_archive.py"), "utf8"));

async function writeCompiled(name, archive) {
  const compiled = python.globals.get("compile_archive")(python.toPy(new Uint8Array(archive)));
  await writeFile(out(name), compiled.toJs());
}

await mkdir(folder, { recursive: true });
await rm(out("worker.js"), { force: true }); // It comes last, and tells make that the rest is there.
const sources = execFileSync(interpreter, ["-P", join(here, "gather_sources.py")], { maxBuffer: Infinity });
await writeCompiled("lanthorn.zip", sources);
await writeCompiled("python_stdlib.zip", await readFile(join(pyodide, "python_stdlib.zip")));
await copyFile(join(pyodide, "pyodide.asm.wasm"), out("pyodide.asm.wasm"));
// Some hosts serve .mjs as a download, which a browser will not run.
await copyFile(join(pyodide, "pyodide.asm.mjs"), out("pyodide.asm.js"));
await writeFile(out("package.json"), '{ "type": "module" }\n');
await writeFile(
  out("LICENSES.txt"),
  `Pyodide ${version} is under the Mozilla Public License 2.0. Its source is at https://github.com/pyodide/pyodide.
It holds CPython, which is under the Python Software Foundation License: https://docs.python.org/3/license.html.
The licences of Lanthorn and of the Python packages that it uses are in lanthorn.zip.
`,
);

const sizes = {};
for (const name of ["pyodide.asm.wasm", "python_stdlib.zip", "lanthorn.zip"]) {
  sizes[name] = (await stat(out(name))).size;
}
const { info } = JSON.parse(await readFile(join(pyodide, "pyodide-lock.json"), "utf8"));
await build({
  entryPoints: [join(here, "src", "worker", "main.ts")],
  outfile: out("worker.js"),
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  external: ["node:*", "ws"],
  define: {
    FILE_BYTES: JSON.stringify(sizes),
    LOCK_FILE: JSON.stringify(JSON.stringify({ info, packages: {} })),
  },
  logLevel: "warning",
});
