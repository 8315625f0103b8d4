// The answer to `lanthorn/expand`, and look-ups in it.

import { type Position, Range } from "vscode";
import type { Range as WireRange } from "vscode-languageclient/node";

export const VIEWS = {
  passing: "Each function is passed the whole group",
  minimal: "Each function is passed only what it needs",
  fixpoint: "One fixed-point combinator over a tuple of the functions",
  lifted: "Every function is lifted to the top level",
  lambda: "The program as one lambda term",
};
export type View = keyof typeof VIEWS;

export interface Mapping {
  source: WireRange;
  target: WireRange;
}

/** One text to show: the result, or the program after a step. */
export interface Page {
  text: string;
  mappings: Mapping[];
  generated: WireRange[];
  notes: { range: WireRange; text: string }[];
  changed?: WireRange[];
}

export interface Expansion extends Page {
  view: View;
  version: number;
  source: WireRange;
  steps: (Page & { rule: string; explanation: string })[];
}

export function toRange({ start, end }: WireRange, linesDown = 0): Range {
  return new Range(start.line + linesDown, start.character, end.line + linesDown, end.character);
}

/** The mappings whose `side` is the narrowest one around the cursor. One source may have several targets. */
export function mappingsAt(
  mappings: Mapping[],
  side: keyof Mapping,
  cursor: Position,
  linesDown: number,
): Mapping[] {
  let found: Mapping[] = [];
  let narrowest: Range | undefined;
  for (const mapping of mappings) {
    const range = toRange(mapping[side], linesDown);
    if (!range.contains(cursor)) continue;
    if (narrowest?.isEqual(range)) found.push(mapping);
    else if (!narrowest || narrowest.contains(range)) [narrowest, found] = [range, [mapping]];
  }
  return found;
}
