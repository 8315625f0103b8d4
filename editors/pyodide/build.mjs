// Builds the bundle: node build.mjs FOLDER PYTHON, where PYTHON has the server's dependencies installed.

import { execFileSync } from "node:child_process";
import { copyFile, mkdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { loadPyodide } from "pyodide";

const here = fileURLToPath(new URL(".", import.meta.url));
const pyodide = join(here, "node_modules", "pyodide");
const [folder, interpreter] = process.argv.slice(2);
if (!interpreter) {
  console.error("Usage: node build.mjs FOLDER PYTHON");
  process.exit(2);
}
const out = (name) => resolve(folder, name);
const outputOf = (script) =>
  execFileSync(interpreter, ["-P", join(here, script)], {
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "inherit"],
  });

// Only the Python that will load a .pyc can write it.
const python = await loadPyodide();
python.runPython(await readFile(join(here, "compile_archive.py"), "utf8"));

async function writeCompiled(name, archive) {
  const compiled = python.globals.get("compile_archive")(python.toPy(new Uint8Array(archive)));
  await writeFile(out(name), compiled.toJs());
}

await mkdir(folder, { recursive: true });
await rm(out("worker.js"), { force: true }); // It comes last, and tells make that the rest is there.
await writeCompiled("lanthorn.zip", outputOf("gather_sources.py"));
await writeCompiled("python_stdlib.zip", await readFile(join(pyodide, "python_stdlib.zip")));
await copyFile(join(pyodide, "pyodide.asm.wasm"), out("pyodide.asm.wasm"));
// Some hosts serve .mjs as a download, which a browser will not run.
await copyFile(join(pyodide, "pyodide.asm.mjs"), out("pyodide.asm.js"));
await writeFile(out("package.json"), '{ "type": "module" }\n');
await writeFile(out("LICENSES.txt"), outputOf("notices.py"));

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
