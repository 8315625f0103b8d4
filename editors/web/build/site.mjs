// Builds the site: node site.mjs FOLDER BUNDLE, where BUNDLE is what editors/pyodide/build.mjs wrote.

import { createHash } from "node:crypto";
import { cp, mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const web = fileURLToPath(new URL("..", import.meta.url));
const project = join(web, "..", "..");
const [site, bundle] = process.argv.slice(2).map((path) => resolve(path));
const COMMON = { absWorkingDir: web, bundle: true, format: "esm", target: "es2022", logLevel: "warning" };

const read = (...path) => readFile(join(...path), "utf8");
const defining = (values) =>
  Object.fromEntries(Object.entries(values).map(([k, v]) => [k, JSON.stringify(v)]));
const digest = (parts) =>
  parts
    .reduce((hash, part) => hash.update(part), createHash("sha256"))
    .digest("hex")
    .slice(0, 10);

/** Puts a folder's digest in its name, so that no cache can mix two versions. Returns the name and the files. */
async function seal(name) {
  const files = (await readdir(join(site, name))).sort();
  const contents = await Promise.all(files.map((file) => readFile(join(site, name, file))));
  const folder = `${name}-${digest([...files, ...contents])}`;
  await rename(join(site, name), join(site, folder));
  return { folder, files: files.map((file) => `${folder}/${file}`) };
}

async function importTypeScript(path) {
  const { outputFiles } = await build({ ...COMMON, entryPoints: [path], platform: "node", write: false });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`);
}

/** The bundle's notices, and those of the packages in the page. */
async function licences() {
  const folders = [
    ...["monaco-editor", "@vscode/diff", "dompurify", "fflate"].map((name) =>
      join(web, "node_modules", name),
    ),
    ...["dagre", "graphlib"].map((name) => join(web, "..", "preview", "node_modules", "@dagrejs", name)),
  ];
  const sections = [await read(bundle, "LICENSES.txt")];
  for (const folder of folders) {
    const files = (await readdir(folder)).filter((name) => /^LICENSE|Notices/.test(name)).sort();
    if (files.length === 0) throw new Error(`${folder} has no licence.`);
    const texts = await Promise.all(files.map((file) => read(folder, file)));
    sections.push(`======== ${JSON.parse(await read(folder, "package.json")).name} ========`, ...texts);
  }
  return sections.join("\n\n");
}

const { EXAMPLES, firstPages } = await importTypeScript("build/first-pages.ts");
const texts = {};
for (const { name } of EXAMPLES) texts[name] = await read(project, "examples", `${name}.lanthorn`);
const { views, pages } = await firstPages(bundle, texts[EXAMPLES[0].name]);

await rm(site, { recursive: true, force: true });
await mkdir(site, { recursive: true });
await cp(bundle, join(site, "python"), { recursive: true });
await rm(join(site, "python", "package.json")); // Only Node reads it.
const python = await seal("python");

const outdir = join(site, "app");
const { metafile } = await build({
  ...COMMON,
  entryPoints: ["src/main.ts"],
  outdir,
  splitting: true,
  minify: true,
  metafile: true,
  loader: { ".ttf": "file" },
  define: defining({ EXAMPLE_TEXTS: texts, VIEWS: views, FIRST_PAGES: pages, PYTHON_FOLDER: python.folder }),
});
// esbuild also puts a chunk's styles in main.css.
const chunks = Object.keys(metafile.outputs)
  .map((path) => basename(path))
  .filter((name) => !name.startsWith("main."));
for (const name of chunks.filter((name) => name.endsWith(".css"))) await rm(join(outdir, name));
await build({
  ...COMMON,
  entryPoints: { "editor-worker": "monaco-editor/editor/editor.worker.js" },
  outdir,
  minify: true,
});
await cp(join(web, "static", "lantern.svg"), join(outdir, "lantern.svg"));
const app = await seal("app");

const preloads = chunks
  .filter((name) => name.endsWith(".js"))
  .map((name) => `<link rel="modulepreload" href="{{app}}/${name}" />`);
const page = (await read(web, "static", "index.html"))
  .replace("<!-- preloads -->", preloads.join(""))
  .replaceAll("{{app}}", app.folder);
await writeFile(join(site, "LICENSES.txt"), await licences());
await build({
  ...COMMON,
  entryPoints: ["src/service-worker.ts"],
  outdir: site,
  format: "iife",
  define: defining({ FILES: [...app.files, ...python.files], VERSION: digest([page]) }),
});
// Last, as it tells make that the rest is there.
await writeFile(join(site, "index.html"), page);
