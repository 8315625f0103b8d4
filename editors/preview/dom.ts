// Builds elements. Strings become text nodes, so nothing of the user's is ever read as HTML.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  // Safari gives a clicked button the focus only if it has a tabindex.
  const all = tag === "button" ? { tabindex: "0", ...attributes } : attributes;
  return filled(document.createElement(tag), className, all, children);
}

export function shape<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  className: string,
  attributes: Record<string, string | number> = {},
  ...children: (Node | string)[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), className, attributes, children);
}

function filled<Made extends Element>(
  made: Made,
  className: string,
  attributes: Record<string, string | number>,
  children: (Node | string)[],
): Made {
  if (className) made.setAttribute("class", className);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** A line drawing on a 16 by 16 grid, in the colour of the text. */
export function icon(outline: string): SVGElement {
  return shape("svg", "", { viewBox: "0 0 16 16", "aria-hidden": "true" }, shape("path", "", { d: outline }));
}

/** Leaves equal text alone, or a screen reader would say it again. */
export function write(target: Element, text = ""): void {
  if (target.textContent !== text) target.textContent = text;
}

/** A message as prose and code by turns. It quotes code between backticks, and the code may itself be one. */
export function piecesOf(message: string): string[] {
  return message.split(/`(.+?)`/);
}

export function withCode(pieces: string[]): (Node | string)[] {
  return pieces.map((piece, number) => (number % 2 ? element("code", "", {}, piece) : piece)).filter(Boolean);
}

export function download(name: string, content: BlobPart, type = "application/octet-stream"): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  element("a", "", { href, download: name }).click();
  // Safari reads it only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
