// Colours and typing rules. All that needs a parser comes from the server.

import { editor, languages } from "./monaco";

export const LANGUAGE = "lanthorn";
const NAME = /\p{L}[\p{L}\p{M}\p{Nd}_$]*/u;

export function registerLanguage(): void {
  languages.register({ id: LANGUAGE });
  languages.setLanguageConfiguration(LANGUAGE, {
    brackets: [["(", ")"]],
    autoClosingPairs: [{ open: "(", close: ")" }],
    wordPattern: new RegExp(`${NAME.source}|[0-9]+`, "u"),
  });
  languages.setMonarchTokensProvider(LANGUAGE, {
    unicode: true,
    tokenizer: {
      root: [
        [/(letrec|let|in|if|then|else)(?![\p{L}\p{M}\p{Nd}_$])/u, "keyword"],
        [/(fun|true|false)(?![\p{L}\p{M}\p{Nd}_$])|->/u, "builtin"],
        [new RegExp(`${NAME.source}(?=\\(| = fun\\()`, "u"), "function"],
        [NAME, "name"],
        [/[0-9]+/, "number"],
      ],
    },
  });
}

/** Gives the editor the page's present colours, which styles/theme.css defines. */
export function matchTheme(): void {
  const style = getComputedStyle(document.documentElement);
  const colour = (name: string) => {
    const value = style.getPropertyValue(`--stepper-${name}`).trim();
    // The minifier shortens #ffffff, and Monaco reads only the long form.
    return value.length === 4 ? value.replace(/\w/g, "$&$&") : value;
  };
  const tokens = {
    "": "text",
    keyword: "keyword",
    builtin: "builtin",
    number: "number",
    function: "function",
    name: "name",
    variable: "name",
    parameter: "name",
    "variable.defaultLibrary": "builtin",
  };
  editor.defineTheme(LANGUAGE, {
    base: style.colorScheme === "dark" ? "vs-dark" : "vs",
    inherit: true,
    rules: Object.entries(tokens).map(([token, name]) => ({ token, foreground: colour(name) })),
    colors: {
      "editor.background": colour("background"),
      "editor.foreground": colour("text"),
      "editor.lineHighlightBorder": colour("surface"),
      "editorLineNumber.foreground": colour("muted"),
      "editorLineNumber.dimmedForeground": colour("muted"),
      "editorLineNumber.activeForeground": colour("text"),
      "editorInlayHint.foreground": colour("muted"),
      "editorInlayHint.background": colour("surface"),
      // Faded text would be too pale to read, so what is unused is underlined instead.
      "editorUnnecessaryCode.opacity": "#000000ff",
      "editorUnnecessaryCode.border": colour("muted"),
      "editorWidget.background": colour("surface"),
      "editorWidget.border": colour("border"),
      focusBorder: colour("accent"),
    },
  });
  editor.setTheme(LANGUAGE);
}
