import assert from "node:assert/strict";
import { test } from "node:test";
import type { Graph } from "../wire";
import { overlap } from "./geometry";
import { Layout, type Placed } from "./layout";

const ROOM = { width: 500, height: 400 };
const START = { line: 0, character: 0 };
const PLAIN = { names: [], source: { start: START, end: START }, generated: false, cycle: false, new: false };

/** Closure n holds a few older ones, and some hold themselves or each other. */
function graphOf(numbers: number[]): Graph {
  const nodes = numbers.map((n) => {
    const values: Record<string, string> = n % 3 ? {} : { head: String(n) };
    return { ...PLAIN, id: `c${n}`, label: "f".repeat(1 + ((n * 7) % 23)), values, folded: 0 };
  });
  const heldBy = (n: number) => [n - 1, n >> 1, n >> 1, ...(n % 5 ? [] : [n, n + 1])];
  const edges = numbers.flatMap((n) =>
    heldBy(n)
      .filter((held) => numbers.includes(held))
      .map((held, which) => ({ from: `c${n}`, to: `c${held}`, name: `x${which}`, cycle: false })),
  );
  return { nodes, edges };
}

const range = (from: number, to: number) => Array.from({ length: to - from }, (_, n) => from + n);
const placesIn = ({ boxes }: Placed) => new Map(boxes.map(({ closure, box }) => [closure.id, box]));

function assertTidy(graph: Graph, { boxes, arrows, width, height }: Placed): void {
  assert.equal(boxes.length, graph.nodes.length);
  assert.equal(arrows.flatMap(({ name }) => name.split(", ")).length, graph.edges.length);
  for (const { box } of boxes) {
    assert.equal(boxes.filter((other) => overlap(box, other.box)).length, 1);
    assert.ok(box.x >= box.width / 2 && box.x + box.width / 2 <= width);
    assert.ok(box.y >= box.height / 2 && box.y + box.height / 2 <= height);
  }
  assert.ok(arrows.every(({ points }) => points.length > 2 && points.every(({ x, y }) => x >= 0 && y >= 0)));
}

void test("as closures come and go, forwards and back, none moves and none covers another", () => {
  const steps = range(8, 40).map((step) => [...range(0, 6), ...range(Math.max(6, step - 12), step)]);
  const layout = new Layout();
  let before = new Map<string, unknown>();
  for (const numbers of [...steps, ...[...steps].reverse()]) {
    const graph = graphOf(numbers);
    const placed = layout.place(graph, ROOM);
    assertTidy(graph, placed);
    for (const [id, box] of placesIn(placed)) if (before.has(id)) assert.deepEqual(box, before.get(id));
    before = placesIn(placed);
  }
});

void test("a step back through an empty graph and on again brings the same picture", () => {
  const [layout, graph] = [new Layout(), graphOf(range(0, 9))];
  const first = layout.place(graph, ROOM);
  assert.deepEqual(layout.place(graphOf([]), ROOM).boxes, []);
  assert.deepEqual(layout.place(graph, ROOM), { ...first, isFresh: false });
});

void test("a long jump is laid out afresh", () => {
  const [layout, graph] = [new Layout(), graphOf(range(0, 40))];
  layout.place(graphOf(range(0, 3)), ROOM);
  const placed = layout.place(graph, ROOM, true);
  assertTidy(graph, placed);
  assert.deepEqual(placed, new Layout().place(graph, ROOM));
});
