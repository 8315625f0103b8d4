// Points, boxes and curves in a picture's plane.

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** `x` and `y` are its centre. */
export type Box = Point & Size;

export function overlap(first: Box, second: Box, gap = 0): boolean {
  return (
    Math.abs(first.x - second.x) < (first.width + second.width) / 2 + gap &&
    Math.abs(first.y - second.y) < (first.height + second.height) / 2 + gap
  );
}

export function between(from: Point, to: Point, share = 0.5): Point {
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

/** Where a line from the box's centre to `outside` leaves it. */
export function edgeOf(box: Box, outside: Point): Point {
  const share = Math.min(
    box.width / 2 / Math.abs(outside.x - box.x),
    box.height / 2 / Math.abs(outside.y - box.y),
  );
  return between(box, outside, Math.min(share, 1));
}

/** The quadratic pieces of a smooth curve from the first point to the last, drawn towards each between them. */
export function curveThrough(points: Point[]): [Point, Point, Point][] {
  return points.slice(1, -1).map((control, number) => {
    const [before = control, , after = control] = points.slice(number);
    const start = number === 0 ? before : between(before, control);
    return [start, control, number === points.length - 3 ? after : between(control, after)];
  });
}

/** Dots along a curve, close enough that no box fits between two. */
export function dotsAlong(points: Point[]): Box[] {
  return curveThrough(points).flatMap(([start, control, end]) => {
    const count = Math.ceil(Math.hypot(end.x - start.x, end.y - start.y) / 20) + 1;
    return Array.from({ length: count }, (_, number) => {
      const share = (number + 0.5) / count;
      const dot = between(between(start, control, share), between(control, end, share), share);
      return { ...dot, width: 0, height: 0 };
    });
  });
}
