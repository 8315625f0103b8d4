// Cuts a line of code into pieces to colour. It is for colour only: nothing is parsed here.

export type Colour = "keyword" | "builtin" | "number" | "name" | "function" | "";

export interface Piece {
  text: string;
  index: number;
  colour: Colour;
}

const PIECE = /\s+|[\p{L}\p{M}\p{Nd}_$#]+|->|./gu;
const COLOURS: [RegExp, Colour][] = [
  [/^(letrec|let|in|if|then|else|where)$/, "keyword"],
  [/^(fun|->|true|false|λ)$/, "builtin"],
  [/^\d+$/, "number"],
  [/^\p{L}/u, "name"],
];
const CALLED_OR_FUNCTION = /\(| = fun\(/y;

export function colouredPieces(code: string): Piece[] {
  return Array.from(code.matchAll(PIECE), ({ 0: text, index }) => {
    const colour = COLOURS.find(([pattern]) => pattern.test(text))?.[1] ?? "";
    CALLED_OR_FUNCTION.lastIndex = index + text.length;
    return { text, index, colour: colour === "name" && CALLED_OR_FUNCTION.test(code) ? "function" : colour };
  });
}
