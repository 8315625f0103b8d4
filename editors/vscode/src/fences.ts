// Finds the `lanthorn` fences of Markdown, closely enough to know whether to ask the server, which reads them exactly.

/** The first and last lines of a fence's code. */
export interface Fence {
  first: number;
  last: number;
}

// Any marks of quotations and lists, the fence's own marks, and what follows them.
const FENCE_LINE = /^(?:[ \t>]|[-+*][ \t]|\d+[.)][ \t])*(`{3,}(?=[^`]*$)|~{3,})[ \t]*(\S*)/;

export function fencesIn(markdown: string): Fence[] {
  if (!/[`~][ \t]*lanthorn/i.test(markdown)) return [];
  const fences: Fence[] = [];
  const lines = markdown.split(/\r\n?|\n/);
  let open: { marks: string; fence: Fence } | undefined;
  for (const [number, line] of lines.entries()) {
    const [, marks, language] = FENCE_LINE.exec(line) ?? [];
    if (marks === undefined) continue;
    if (!open) {
      open = { marks, fence: { first: number + 1, last: lines.length - 1 } };
      if (language?.toLowerCase() === "lanthorn") fences.push(open.fence);
    } else if (!language && marks.startsWith(open.marks)) {
      open.fence.last = number - 1;
      open = undefined;
    }
  }
  return fences;
}
