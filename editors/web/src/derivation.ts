// Draws the answer to `lanthorn/calc`.

import { element } from "../../preview/dom";
import { button, part, prose } from "./page";

/** `pieces` is a text, unmarked and marked by turns. */
export interface Derivation {
  rows: { number: string; rule: string; pieces: string[] }[];
  problems: { severity: string; message: string; hint: string; pieces: string[] }[];
}

export function showDerivation({ rows, problems }: Derivation, showMore?: () => void): void {
  part("calc-problems").replaceChildren(
    ...problems.map(({ severity, message, hint, pieces }) => {
      const parts = [
        element("strong", "", {}, ...prose(message.replace(/^[a-z]/, (first) => first.toUpperCase()))),
        marked(pieces),
        element("p", "", {}, ...prose(hint)),
      ];
      return element("div", severity, {}, ...parts);
    }),
  );
  const result = rows.find(({ number, rule }) => !number && rule === "result");
  part("calc-result").hidden = !result;
  part("calc-result").replaceChildren("Result: ", marked(result?.pieces ?? []));
  const table = part("derivation", HTMLTableElement);
  const wasInTable = table.contains(document.activeElement);
  table.hidden = rows.length === 0;
  table.tBodies[0]?.replaceChildren(
    ...rows.flatMap(({ number, rule, pieces }, index) => {
      const cells = [number, rule, marked(pieces)].map((content) => element("td", "", {}, content));
      const missing = Number(number) - Number(rows[index - 1]?.number) - 1;
      const row = element("tr", number ? "" : rule, {}, ...cells);
      return missing > 0 ? [gap(missing, showMore), row] : [row];
    }),
  );
  if (wasInTable) table.querySelector("button")?.focus({ preventScroll: true });
}

function gap(steps: number, showMore?: () => void): HTMLElement {
  const text = `${steps.toLocaleString("en")} ${steps === 1 ? "step is" : "steps are"} left out. `;
  const more = showMore ? button("Show more", showMore) : "The table has room for no more.";
  return element("tr", "gap", {}, element("td", "", { colspan: "3" }, text, more));
}

function marked(pieces: string[]): HTMLElement {
  const code = element("code", "term");
  pieces.forEach((piece, index) => code.append(index % 2 ? element("mark", "", {}, piece) : piece));
  return code;
}
