export interface Example {
  name: string;
  /** One sentence on what to try. */
  tip: string;
  views: string[];
}

/** One for each program in examples/. The playground opens on the first. */
export const EXAMPLES: [Example, ...Example[]] = [
  {
    name: "parity",
    tip: "Press Step to watch this letrec become a plain let, then change the program and step again.",
    views: ["passing"],
  },
  {
    name: "collatz",
    tip: "Compare what each function is passed under the two strategies.",
    views: ["passing", "minimal"],
  },
  {
    name: "powers",
    tip: "Step through the lifting, and see exponent and limit become parameters.",
    views: ["lifted"],
  },
  {
    name: "lists",
    tip: "These lists are made of closures: the hints in the source say what each one captures.",
    views: ["passing"],
  },
  {
    name: "knot",
    tip: "There is no letrec here: press Step to see a fixed-point combinator tie the knot.",
    views: ["evaluation"],
  },
  {
    name: "primes",
    tip: "One letrec sits inside another: press Step, then Next group to go from one to the other.",
    views: ["passing"],
  },
  {
    name: "mergesort",
    tip: "Put the cursor in sort, and the preview shows what becomes of that function.",
    views: ["passing"],
  },
  {
    name: "interpreter",
    tip: "An interpreter whose terms, environments and errors are all closures: hover on a name to see them.",
    views: ["minimal"],
  },
];
