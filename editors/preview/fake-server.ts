// For the stepper's tests: the views and answers of a server to which every program has five steps.

import { END, type Page, type StepParams, type ViewInfo } from "./wire";

const LAST = 5;
const MOVES = ["first", "previous", "next", "last"];
const REWRITING = {
  description: "",
  start: { step: END },
  takesPosition: false,
  strategies: [],
  moves: MOVES,
};

export const VIEWS: ViewInfo[] = [
  { ...REWRITING, name: "passing", kind: "strategy" },
  { ...REWRITING, name: "lifted", kind: "transformation" },
  { ...REWRITING, name: "evaluation", kind: "run", start: { step: 0 }, strategies: ["passing", "minimal"] },
];

export function pageFor({ view, step: asked }: StepParams): Partial<Page> {
  const isResult = asked === END;
  const step = isResult ? LAST : asked;
  const moves = {
    first: step > 0 ? { step: 0 } : null,
    previous: step > 0 ? { step: isResult ? LAST : step - 1 } : null,
    next: { step: isResult ? 0 : step === LAST ? END : step + 1 },
    last: isResult ? null : { step: END },
  };
  return { view, step, stepCount: LAST, isResult, moves, stay: { step: asked } };
}
