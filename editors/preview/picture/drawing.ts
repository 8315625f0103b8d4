// A placed graph as SVG. Its attributes give it light colours, for a saved file; in the panel, picture.css overrides them.

import { shape } from "../dom";
import type { Closure } from "../wire";
import { type Box, curveThrough, type Point } from "./geometry";
import { CHARACTER, PADDING, type Placed, ROW, rowsOf } from "./layout";

const INK = "#1f2328";
const MUTED = "#5f6670";
const CYCLE = "#cf222e";
const JUST_MADE = "#fff1c2";
const MOST_ARROWS_IN_FULL_INK = 60;
const HALO = { stroke: "#fff", "stroke-width": 3, "paint-order": "stroke", "stroke-linejoin": "round" };
const FONT = {
  "font-family": "ui-monospace, Consolas, 'DejaVu Sans Mono', monospace",
  "font-size": 12,
};

export function drawing({ width, height, boxes, arrows }: Placed): SVGSVGElement {
  const labels = new Map(boxes.map(({ closure }) => [closure.id, closure.label]));
  const holdings = (id: string) =>
    arrows.filter(({ from }) => from === id).map(({ name, to }) => `${name} → ${labels.get(to) ?? ""}`);
  return shape(
    "svg",
    arrows.length > MOST_ARROWS_IN_FULL_INK ? "dense" : "",
    { viewBox: `0 0 ${width} ${height}`, width, height, ...FONT },
    // Cycles come last, so that no other arrow covers them.
    ...[...arrows].sort((first, second) => Number(first.cycle) - Number(second.cycle)).map(arrowOf),
    ...boxes.map(({ closure, box }) => boxOf(closure, box, holdings(closure.id))),
  );
}

function classes(always: string, some: Record<string, boolean>): string {
  return [always, ...Object.keys(some).filter((name) => some[name])].join(" ");
}

function boxOf(closure: Closure, { x, y, width, height }: Box, holdings: string[]): SVGElement {
  const { id, cycle, generated, names, folded } = closure;
  const rows = rowsOf(closure);
  const description = [
    ...rows,
    ...(names.length > 0 ? [`bound to ${names.join(", ")}`] : []),
    ...holdings,
    ...(cycle ? ["on a cycle"] : []),
  ].join("\n");
  const outline = {
    ...{ width, height, rx: 5 },
    fill: closure.new ? JUST_MADE : "#fff",
    stroke: cycle ? CYCLE : MUTED,
    "stroke-width": cycle ? 2 : 1,
    "stroke-dasharray": folded ? "4 3" : "none",
  };
  const lines = rows.map((row, number) => {
    const look = { fill: generated ? MUTED : INK, "font-weight": number ? "normal" : "bold" };
    return shape("text", "", { x: PADDING, y: (number + 1) * ROW - 0.5, ...look }, row);
  });
  const room = Math.max(8, Math.floor(width / CHARACTER) + 2);
  const tag = Array.from(names.join(", "));
  const above = tag.length > room ? `${tag.slice(0, room - 1).join("")}…` : tag.join("");
  return shape(
    "g",
    classes("closure", { cycle, generated, new: closure.new }),
    {
      transform: `translate(${pair({ x: x - width / 2, y: y - height / 2 })})`,
      "data-id": id,
      role: "img",
      "aria-label": description,
    },
    shape("title", "", {}, description),
    shape("rect", "", outline),
    ...lines,
    ...(above
      ? [shape("text", "names", { x: 2, y: -3.5, "font-size": 11, fill: MUTED, ...HALO }, above)]
      : []),
  );
}

function arrowOf({ from, to, name, cycle, isNamed, points, label }: Placed["arrows"][number]): SVGElement {
  const colour = cycle ? CYCLE : MUTED;
  const pieces = curveThrough(points);
  const [before = label, tip = label] = points.slice(-2);
  const line = `M${pair(points[0] ?? tip)}${pieces.map(([, control, end]) => `Q${pair(control)} ${pair(end)}`).join("")}`;
  const turn = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  const place = { x: label.x.toFixed(1), y: (label.y + 3.5).toFixed(1), "text-anchor": "middle" };
  return shape(
    "g",
    classes("arrow", { cycle }),
    { "data-from": from, "data-to": to },
    shape("title", "", {}, name),
    shape("path", "line", { d: line, fill: "none", stroke: colour, "stroke-width": cycle ? 2 : 1 }),
    shape("path", "head", {
      d: "M0 0L-8 3.5V-3.5Z",
      fill: colour,
      transform: `translate(${pair(tip)}) rotate(${turn.toFixed(0)})`,
    }),
    ...(isNamed ? [shape("text", "", { ...place, "font-size": 11, fill: colour, ...HALO }, name)] : []),
  );
}

function pair({ x, y }: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}

/** The text of an SVG file that holds these pictures side by side, each under its title. */
export function fileOf(pictures: { title: string; placed: Placed }[]): string {
  const TITLE = 24;
  let width = 0;
  const parts = pictures.map(({ title, placed }) => {
    const left = width;
    width += Math.max(placed.width, Math.ceil(title.length * CHARACTER) + 4 * PADDING);
    const heading = shape("text", "", { x: 2 * PADDING, y: -6, fill: INK }, title);
    return shape("g", "", { transform: `translate(${left},${TITLE})` }, heading, drawing(placed));
  });
  const height = TITLE + Math.max(0, ...pictures.map(({ placed }) => placed.height));
  const paper = shape("rect", "", { width, height, fill: "#fff" });
  const file = shape(
    "svg",
    "",
    { viewBox: `0 0 ${width} ${height}`, width, height, ...FONT },
    paper,
    ...parts,
  );
  return `${new XMLSerializer().serializeToString(file)}\n`;
}
