// What `lanthorn/expand` and `lanthorn/stepValue` take and give, and look-ups in their packed ranges.

export const STRATEGIES = ["passing", "minimal", "fixpoint"] as const;
export type Strategy = (typeof STRATEGIES)[number];

export const VIEWS = {
  passing: "Every letrec is now a let: each function is passed its whole group.",
  minimal: "Every letrec is now a let: each function is passed only the functions that it needs.",
  fixpoint: "Every letrec is now a let: one fixed-point combinator ties each group together.",
  lifted: "Every function is at the top level, and is passed what it used to capture.",
  lambda: "The program as one lambda term.",
  evaluation: "The program as it runs, one reduction at a time.",
};
export type View = keyof typeof VIEWS;

export function isView(name: unknown): name is View {
  return typeof name === "string" && Object.hasOwn(VIEWS, name);
}

export function isStrategy(name: unknown): name is Strategy {
  return STRATEGIES.some((strategy) => strategy === name);
}

/** The parameters that name a place in a view. */
export interface Target {
  step: number;
  move?: string;
}

/** A view, as the server states it. */
export interface ViewInfo {
  name: string;
  description: string;
  kind: "strategy" | "transformation" | "run";
  start: Target;
  takesPosition: boolean;
  strategies: string[];
  moves: string[];
}

/** The views that the server lists in its answer to `initialize`. */
export function viewsIn(initializeResult: unknown): ViewInfo[] {
  type Stated = { capabilities?: { experimental?: { lanthorn?: { views?: ViewInfo[] } } } } | undefined;
  return (initializeResult as Stated)?.capabilities?.experimental?.lanthorn?.views ?? [];
}

/** The step number that stands for the last one. */
export const END = -1;

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** Four numbers to a range: line, character, end line, end character. */
export type Packed = number[];

export interface Labelled {
  ranges: Packed;
  texts: string[];
  /** The number of each range's text, where ranges share texts. */
  which?: number[];
}

export interface StepParams {
  textDocument: { uri: string };
  position?: Position;
  view: View;
  width: number;
  step: number;
  strategy?: Strategy;
  skipDull?: boolean;
  move?: "next" | "previous" | "over" | "cursor";
}

/** One step. `source`, `replaced` and the first range of each mapping lie in the source; all others in `text`. */
export interface Page {
  text: string;
  rule: string;
  explanation: string;
  step: number;
  /** The number of the last step, once that is known. */
  stepCount: number | null;
  view: View;
  version: number;
  source: Range;
  nextGroup: number | null;
  previousGroup: number | null;
  mappings: Packed;
  generated: Packed;
  changed: Packed;
  replaced: Packed;
  notes: Labelled;
  folds: Labelled;
}

function rangeAt(packed: Packed, index: number): Range {
  const [line = 0, character = 0, endLine = 0, endCharacter = 0] = packed.slice(index, index + 4);
  return { start: { line, character }, end: { line: endLine, character: endCharacter } };
}

export function unpack(packed: Packed): Range[] {
  return Array.from({ length: packed.length / 4 }, (_, number) => rangeAt(packed, number * 4));
}

export function labelled({ ranges, texts, which }: Labelled): { range: Range; text: string }[] {
  return unpack(ranges).map((range, number) => ({ range, text: texts[which?.[number] ?? number] ?? "" }));
}

function inOrder(first: Position, second: Position): boolean {
  return first.line < second.line || (first.line === second.line && first.character <= second.character);
}

export function contains(outer: Range, inner: Range): boolean {
  return inOrder(outer.start, inner.start) && inOrder(inner.end, outer.end);
}

/** An expression of the source, and each place where it stands in the step. */
export interface Link {
  source: Range;
  targets: Range[];
}

/** The narrowest expression around `place`. The whole of what is shown is no link: it would flood both sides. */
export function linkAt(page: Page, side: "source" | "target", place: Range): Link | undefined {
  let link: Link | undefined;
  let narrowest: Range | undefined;
  for (let index = 0; index < page.mappings.length; index += 8) {
    const range = rangeAt(page.mappings, side === "source" ? index : index + 4);
    if (!contains(range, place) || (narrowest && !contains(narrowest, range))) continue;
    const target = rangeAt(page.mappings, index + 4);
    if (narrowest && contains(range, narrowest)) link?.targets.push(target);
    else [narrowest, link] = [range, { source: rangeAt(page.mappings, index), targets: [target] }];
  }
  return link && !contains(link.source, page.source) ? link : undefined;
}
