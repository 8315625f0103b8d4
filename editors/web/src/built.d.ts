// Filled in by build/site.mjs.

/** The text of each program in examples/, by name. */
declare const EXAMPLE_TEXTS: Record<string, string>;
/** The views that the bundled server offers. */
declare const VIEWS: import("../../preview/wire").ViewInfo[];
/** The first example's result as the server gives it, at some widths, narrowest first. */
declare const FIRST_PAGES: { width: number; page: import("../../preview/wire").Page; value: string }[];
/** The folder of the Pyodide bundle, from index.html. */
declare const PYTHON_FOLDER: string;

declare module "*.css";
