// Colours `lanthorn` fences in rendered Markdown, with the classes that VS Code's own preview styles.

import { type Colour, colouredPieces } from "../../preview/colours";

type Highlight = (code: string, language: string, attributes: string) => string;

export interface MarkdownIt {
  options: { highlight?: Highlight | null };
  utils: { escapeHtml(text: string): string };
}

const CLASSES: Partial<Record<Colour, string>> = {
  keyword: "hljs-keyword",
  builtin: "hljs-literal",
  number: "hljs-number",
  function: "hljs-built_in",
};

export function extendMarkdownIt(markdown: MarkdownIt): MarkdownIt {
  const others = markdown.options.highlight;
  markdown.options.highlight = (code, language, attributes) => {
    if (language.toLowerCase() !== "lanthorn") return others?.(code, language, attributes) ?? "";
    const pieces = colouredPieces(code).map(({ text, colour }) => {
      const [html, name] = [markdown.utils.escapeHtml(text), CLASSES[colour]];
      return name ? `<span class="${name}">${html}</span>` : html;
    });
    return pieces.join("");
  };
  return markdown;
}
