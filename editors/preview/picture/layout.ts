// Where a graph's boxes and arrows go. Dagre lays out the first picture of a run. It would move everything at each
// step, so later pictures leave what is known in its place, and fit what is new around it.

import { type EdgeLabel, Graph as Sketch, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import type { Closure, Graph } from "../wire";
import { between, type Box, dotsAlong, edgeOf, overlap, type Point, type Size } from "./geometry";

export const CHARACTER = 7.3;
export const ROW = 16;
export const PADDING = 7;
const SMALL_CHARACTER = 6.7;
const LOOP = 22;
const MARGIN = 18;
const GAP = 18;
const RANK_GAP = 44;
const BENDS = [0, 30, -30, 70, -70, 120, -120, 190, -190];
// Past this, a name that only repeats the title of the box that it leads to is left to the tooltip.
const MOST_ARROWS_ALL_NAMED = 24;
// Dagre is slow on more, and so large a graph has long ranks, which take less room one under another.
const MOST_ARROWS_PLANNED_TWICE = 60;

/** All the names by which one closure holds another. */
export interface Arrow {
  from: string;
  to: string;
  name: string;
  cycle: boolean;
  isNamed: boolean;
}

export interface Route {
  points: Point[];
  label: Box;
}

export interface Placed extends Size {
  /** Whether all was laid out anew. */
  isFresh: boolean;
  boxes: { closure: Closure; box: Box }[];
  arrows: (Arrow & Route)[];
}

interface Plan extends Size {
  /** Whether holders stand to the right of what they hold, and not under it. */
  isAcross: boolean;
  boxes: Map<string, Box>;
  routes: Map<string, Route>;
}

export class Layout {
  private isAcross = false;
  /** Also of closures that are gone, which a step back may bring again. */
  private readonly boxes = new Map<string, Box>();
  private readonly routes = new Map<string, Route & { ends: Box[] }>();
  private onShow = new Set<string>();

  /** `mayStartAfresh` allows that for a graph that is mostly new, as after a long jump. */
  place(graph: Graph, room: Size, mayStartAfresh = false): Placed {
    const arrows = arrowsOf(graph);
    const known = graph.nodes.filter(({ id }) => this.boxes.has(id)).length;
    const fresh = graph.nodes.length - known;
    const isFresh = fresh > 0 && (known === 0 || (mayStartAfresh && fresh > Math.max(known, 6)));
    if (isFresh) this.adopt(bestPlan(graph, arrows, room), arrows);

    const boxes = this.keptBoxes(graph);
    const routes = new Map<Arrow, Route>();
    for (const arrow of arrows) {
      const route = this.routes.get(keyOf(arrow));
      if (route && route.ends[0] === boxes.get(arrow.from) && route.ends[1] === boxes.get(arrow.to))
        routes.set(arrow, route);
    }
    const lines = [...routes.values()].flatMap(({ points, label }) => [label, ...dotsAlong(points)]);
    for (const closure of graph.nodes.filter(({ id }) => !boxes.has(id))) {
      const held = arrows.flatMap(({ from, to }) => (from === closure.id ? (boxes.get(to) ?? []) : []));
      const loop = arrows.find(({ from, to }) => from === closure.id && to === from);
      boxes.set(
        closure.id,
        this.freePlace(sizeOf(closure), loopRoom(loop), held, [...boxes.values()], lines),
      );
    }
    for (const arrow of arrows) {
      const ends = [arrow.from, arrow.to].flatMap((id) => boxes.get(id) ?? []);
      const labels = [...routes.values()].map(({ label }) => label);
      const route = routes.get(arrow) ?? routeOf(arrow, ends, [...boxes.values()], labels);
      routes.set(arrow, route);
      this.routes.set(keyOf(arrow), { ...route, ends });
    }
    for (const [id, box] of boxes) this.boxes.set(id, box);
    this.onShow = new Set(boxes.keys());

    const all = [
      ...boxes.values(),
      ...[...routes.values()].flatMap((it) => [it.label, ...dotsAlong(it.points)]),
    ];
    return {
      isFresh,
      width: Math.ceil(all.reduce((most, { x, width }) => Math.max(most, x + width / 2), 0) + MARGIN),
      height: Math.ceil(all.reduce((most, { y, height }) => Math.max(most, y + height / 2), 0) + MARGIN),
      boxes: graph.nodes.flatMap((closure) => {
        const box = boxes.get(closure.id);
        return box ? { closure, box } : [];
      }),
      arrows: arrows.flatMap((arrow) => {
        const route = routes.get(arrow);
        return route ? { ...arrow, points: route.points, label: route.label } : [];
      }),
    };
  }

  private adopt({ isAcross, boxes, routes }: Plan, arrows: Arrow[]): void {
    this.isAcross = isAcross;
    for (const [id, box] of boxes) this.boxes.set(id, box);
    for (const arrow of arrows) {
      const route = routes.get(keyOf(arrow));
      const ends = [arrow.from, arrow.to].flatMap((id) => boxes.get(id) ?? []);
      if (route) this.routes.set(keyOf(arrow), { ...route, ends });
    }
  }

  /** The boxes that can stay where they were. One on show has a better right than one that comes back. */
  private keptBoxes({ nodes }: Graph): Map<string, Box> {
    const kept = new Map<string, Box>();
    const isOnShow = ({ id }: Closure) => Number(this.onShow.has(id));
    for (const closure of [...nodes].sort((first, second) => isOnShow(second) - isOnShow(first))) {
      const [old, { width, height }] = [this.boxes.get(closure.id), sizeOf(closure)];
      if (!old) continue;
      const corner = { x: old.x + (width - old.width) / 2, y: old.y + (height - old.height) / 2 };
      const box = old.width === width && old.height === height ? old : { ...corner, width, height };
      if (![...kept.values()].some((other) => overlap(box, other))) kept.set(closure.id, box);
    }
    return kept;
  }

  /** The nearest place to one rank beyond the `held` boxes that is clear of all boxes and lines. */
  private freePlace(size: Size, loop: number, held: Box[], boxes: Box[], lines: Box[]): Box {
    const least = { x: MARGIN + size.width / 2, y: MARGIN + size.height / 2 };
    const [along, aside, depth] = this.isAcross
      ? (["x", "y", "width"] as const)
      : (["y", "x", "height"] as const);
    const wanted = { ...least };
    if (held.length > 0) {
      wanted[along] = Math.max(...held.map((box) => box[along] + (box[depth] + size[depth]) / 2)) + RANK_GAP;
      if (this.isAcross) wanted.x += RANK_GAP / 2;
      wanted[aside] = Math.max(least[aside], held.reduce((sum, box) => sum + box[aside], 0) / held.length);
    }
    const isFree = (box: Box) => {
      const withLoop = { ...box, x: box.x + loop / 2, width: box.width + loop };
      return !boxes.some((it) => overlap(withLoop, it, GAP)) && !lines.some((it) => overlap(withLoop, it, 4));
    };
    for (let distance = 0; ; distance++) {
      for (let forward = distance; forward >= 0; forward--) {
        for (const side of [1, -1]) {
          const box = { ...size, ...wanted };
          box[along] += forward * GAP;
          box[aside] += side * (distance - forward) * GAP;
          if (box[aside] >= least[aside] && isFree(box)) return box;
        }
      }
    }
  }
}

/** The lines of text in a closure's box. */
export function rowsOf({ label, values }: Closure): string[] {
  return [label, ...Object.entries(values).map(([name, value]) => `${name} = ${value}`)];
}

/** In characters of a monospaced font, where those of East Asia take two. */
function columnsOf(text: string): number {
  return (
    Array.from(text).length +
    (text.match(/[\u1100-\u115f\u2e80-\ud7a3\uf900-\ufaff\uff00-\uff60]/g)?.length ?? 0)
  );
}

function sizeOf(closure: Closure): Size {
  const rows = rowsOf(closure);
  const columns = Math.max(3, ...rows.map(columnsOf));
  return { width: Math.ceil(columns * CHARACTER) + 2 * PADDING, height: rows.length * ROW + PADDING };
}

function labelSize({ name, isNamed }: Arrow): Size {
  return isNamed ? { width: columnsOf(name) * SMALL_CHARACTER + 4, height: 13 } : { width: 0, height: 0 };
}

function loopRoom(loop: Arrow | undefined): number {
  return loop ? LOOP + labelSize(loop).width : 0;
}

function keyOf({ from, to, name, isNamed }: Arrow): string {
  return `${from} ${to} ${name} ${String(isNamed)}`;
}

function arrowsOf({ nodes, edges }: Graph): Arrow[] {
  const pairs = new Map<string, Arrow>();
  for (const edge of edges) {
    const same = pairs.get(`${edge.from} ${edge.to}`);
    if (same) same.name += `, ${edge.name}`;
    else pairs.set(`${edge.from} ${edge.to}`, { ...edge, isNamed: true });
  }
  if (pairs.size > MOST_ARROWS_ALL_NAMED) {
    const labels = new Map(nodes.map(({ id, label }) => [id, label]));
    for (const arrow of pairs.values()) arrow.isNamed = arrow.name !== labels.get(arrow.to);
  }
  return [...pairs.values()];
}

/** Downwards or across, whichever must be shrunk less to fit. */
function bestPlan(graph: Graph, arrows: Arrow[], room: Size): Plan {
  const fit = ({ width, height }: Size) => Math.min(1, room.width / width, room.height / height);
  if (arrows.length > MOST_ARROWS_PLANNED_TWICE) return planOf(graph, arrows, true);
  const down = planOf(graph, arrows, false);
  if (fit(down) === 1) return down;
  const across = planOf(graph, arrows, true);
  return fit(across) > fit(down) ? across : down;
}

function planOf({ nodes }: Graph, arrows: Arrow[], isAcross: boolean): Plan {
  const sketch = new Sketch<GraphLabel, NodeLabel, EdgeLabel>().setGraph({
    rankdir: isAcross ? "RL" : "BT",
    nodesep: GAP,
    edgesep: 6,
    ranksep: RANK_GAP,
    marginx: MARGIN,
    marginy: MARGIN,
  });
  const loops = new Map(arrows.flatMap((arrow) => (arrow.from === arrow.to ? [[arrow.from, arrow]] : [])));
  const others = arrows.filter(({ from, to }) => from !== to);
  for (const closure of nodes) {
    const { width, height } = sizeOf(closure);
    sketch.setNode(closure.id, { width: width + loopRoom(loops.get(closure.id)), height });
  }
  for (const arrow of others) sketch.setEdge(arrow.from, arrow.to, { ...labelSize(arrow), labelpos: "c" });
  layout(sketch);

  const boxes = new Map<string, Box>();
  for (const closure of nodes) {
    const { x = 0, y = 0 } = sketch.node(closure.id);
    boxes.set(closure.id, { x: x - loopRoom(loops.get(closure.id)) / 2, y, ...sizeOf(closure) });
  }
  const routes = new Map<string, Route>();
  for (const arrow of others) {
    const { points = [], x = 0, y = 0 } = sketch.edge(arrow.from, arrow.to);
    const [from, to, inner] = [boxes.get(arrow.from), boxes.get(arrow.to), points.slice(1, -1)];
    const [first, last] = [inner[0], inner.at(-1)];
    if (!from || !to || !first || !last) continue;
    const route = [edgeOf(from, first), ...inner, edgeOf(to, last)];
    // The curve cuts the corner at which dagre puts the label.
    const distance = (dot: Point) => Math.hypot(dot.x - x, dot.y - y);
    const near = dotsAlong(route).reduce((best, dot) => (distance(dot) < distance(best) ? dot : best));
    const at = distance(near) > ROW / 2 ? near : { x, y };
    routes.set(keyOf(arrow), { points: route, label: { ...at, ...labelSize(arrow) } });
  }
  const { width = 0, height = 0 } = sketch.graph();
  return { isAcross, boxes, routes, width, height };
}

/** A loop, or else the straightest curve that crosses the fewest boxes. */
function routeOf(arrow: Arrow, [from, to]: Box[], boxes: Box[], labels: Box[]): Route {
  if (!from || !to) throw new Error(`The arrow ${arrow.name} has no box at one end.`);
  const size = labelSize(arrow);
  if (from === to) {
    const at = (right: number, down: number) => ({ x: from.x + from.width / 2 + right, y: from.y + down });
    const points = [at(0, -6), at(LOOP - 2, -13), at(LOOP - 2, 13), at(0, 6)];
    return { points, label: { ...at(LOOP + size.width / 2, 0), ...size } };
  }
  const others = boxes.filter((box) => box !== from && box !== to);
  const [middle, length] = [between(from, to), Math.hypot(to.x - from.x, to.y - from.y)];
  const candidates = BENDS.map((bend) => {
    const control = {
      x: Math.max(0, middle.x + ((to.y - from.y) / length) * bend),
      y: Math.max(0, middle.y - ((to.x - from.x) / length) * bend),
    };
    const [start, end] = [edgeOf(from, control), edgeOf(to, control)];
    const pull = bend === 0 ? between(start, end) : control;
    const [points, label] = [[start, pull, end], { ...between(between(start, end), pull), ...size }];
    const dots = dotsAlong(points);
    const crossed = others.filter((box) => dots.some((dot) => overlap(dot, box, 3)));
    const covered = [...boxes, ...labels].filter((box) => overlap(label, box, 1));
    return { points, label, faults: crossed.length + covered.length };
  });
  return candidates.reduce((best, each) => (each.faults < best.faults ? each : best));
}
