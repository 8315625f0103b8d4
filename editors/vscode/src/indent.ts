// Moves a finished `in` under its `let`. An indentation rule cannot: it would fire halfway through `index`.

import { type FormattingOptions, type Position, Range, type TextDocument, TextEdit } from "vscode";

const WORD = /[\p{L}\p{M}\p{Nd}_$]+/gu;

export function alignIn(
  document: TextDocument,
  cursor: Position,
  typed: string,
  options: FormattingOptions,
): TextEdit[] {
  const line = typed === "\n" ? cursor.line - 1 : cursor.line;
  if (line < 0 || document.lineAt(line).text.trim() !== "in") return [];
  const indentation = indentationOfLet(document, line);
  if (indentation === undefined) return [];
  const indent = (number: number, text: string) =>
    TextEdit.replace(
      new Range(number, 0, number, document.lineAt(number).firstNonWhitespaceCharacterIndex),
      text,
    );
  const level = options.insertSpaces ? " ".repeat(options.tabSize) : "\t";
  return [indent(line, indentation), ...(typed === "\n" ? [indent(cursor.line, indentation + level)] : [])];
}

function indentationOfLet(document: TextDocument, lineOfIn: number): string | undefined {
  let unmatched = 1;
  for (let number = lineOfIn - 1; number >= 0; number--) {
    const line = document.lineAt(number);
    for (const word of line.text.match(WORD)?.reverse() ?? []) {
      if (word === "in") unmatched++;
      if (word === "let" || word === "letrec") unmatched--;
      if (unmatched === 0) return line.text.slice(0, line.firstNonWhitespaceCharacterIndex);
    }
  }
  return undefined;
}
