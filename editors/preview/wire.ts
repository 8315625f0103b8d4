// What `lanthorn/expand` and `lanthorn/stepValue` take and give, and look-ups in their packed ranges.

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

export interface Folds extends Labelled {
  /** The part of each fold that is out of sight, and what stands for it. */
  hidden: Packed;
  labels: string[];
}

export interface StepParams extends Target {
  textDocument: { uri: string };
  position?: Position;
  cursor?: Position;
  view: string;
  width: number;
  strategy?: string;
  skipDull?: boolean;
}

/** One step. `source`, `replaced` and the first range of each mapping lie in the source; all others in `text`. */
export interface Page {
  text: string;
  heading: string;
  /** Prose and code by turns. */
  caption: string[];
  rule: string;
  isResult: boolean;
  step: number;
  /** The number of the last step, once that is known. */
  stepCount: number | null;
  /** A run's move stopped short of its aim. */
  timedOut?: boolean;
  moves: Record<string, Target | null>;
  stay: Target;
  view: string;
  version: number;
  source: Range;
  reveal: Packed;
  function: { name: string; source: Range } | null;
  mappings: Packed;
  generated: Packed;
  changed: Packed;
  replaced: Packed;
  notes: Labelled;
  folds: Folds;
  graph?: Graph;
}

/** What running a step gives. */
export interface StepValue {
  label: string;
  cost?: string;
}

/** The closures that are alive at a step. docs/closures.md describes the fields. */
export interface Graph {
  nodes: Closure[];
  edges: Edge[];
}

export interface Closure {
  id: string;
  label: string;
  values: Record<string, string>;
  names: string[];
  source: Range;
  generated: boolean;
  cycle: boolean;
  new: boolean;
  folded: number;
}

export interface Edge {
  from: string;
  to: string;
  name: string;
  cycle: boolean;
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
