// A program in an address. People keep links, so version 1 must always be read: see docs/playground.md.

import type { Choice } from "../../preview/stepper";
import { END } from "../../preview/wire";

export const MOST_BYTES = 1_000_000;
// DEFLATE expands at most 1,032 times, so no slice takes us far past the limit.
const SLICE_BYTES = 1024;

export interface Link {
  text: string;
  /** One for each stepper on show. */
  choices: Partial<Choice>[];
}

// The second stepper's fields end in 2.
const SUFFIXES = ["", "2"];

export async function writeLink({ text, choices }: Link): Promise<string> {
  return withChoices(`#v=1&code=${await deflate(text)}`, choices);
}

/** A term of the calc tab, with its operation and options. */
export type TermLink = Record<string, string | boolean> & { term: string };

export async function writeTermLink({ term, ...options }: TermLink): Promise<string> {
  const fields = new URLSearchParams({ v: "1", term: await deflate(term) });
  for (const [name, value] of Object.entries(options)) {
    if (value) fields.set(name, value === true ? "1" : value);
  }
  return `#${fields.toString()}`;
}

export function holdsTerm(fragment: string): boolean {
  const fields = new URLSearchParams(fragment.slice(1));
  return fields.get("v") === "1" && fields.has("term") && !fields.has("code");
}

export async function readTermLink(fragment: string): Promise<TermLink> {
  const fields = new URLSearchParams(fragment.slice(1));
  const options = Array.from(fields, ([name, value]) => [name, value === "1" || value] as const);
  return { ...Object.fromEntries(options), term: await inflate(fields.get("term") ?? "") };
}

/** The fragment with these views and steps in place of its own. */
export function withChoices(fragment: string, choices: Partial<Choice>[]): string {
  const fields = new URLSearchParams(fragment.slice(1));
  SUFFIXES.forEach((suffix, index) => {
    const { view, step, strategy, compare } = choices[index] ?? {};
    for (const [name, value] of Object.entries({ view, step, strategy, beside: compare ? 1 : undefined })) {
      if (value === undefined) fields.delete(name + suffix);
      else fields.set(name + suffix, String(value));
    }
  });
  return `#${fields.toString()}`;
}

/** The address of the whole playground, with this link. */
export function addressOf(fragment: string): string {
  return new URL(location.pathname + fragment, location.href).href;
}

/** Nothing, if the fragment is no link of ours. Throws an error for the user if it is a bad one. */
export async function readLink(fragment: string): Promise<Link | undefined> {
  const fields = new URLSearchParams(fragment.slice(1));
  const [version, code] = [fields.get("v"), fields.get("code")];
  if (version === null && code === null) return undefined;
  if (holdsTerm(fragment)) return undefined;
  if (version !== "1" && /^\d+$/.test(version ?? "")) {
    throw new Error("This link is in a format that this playground does not know. It reads version 1.");
  }
  if (version !== "1" || !code) throw damaged();
  return { text: await inflate(code), choices: choicesIn(fragment) };
}

export function choicesIn(fragment: string): Partial<Choice>[] {
  const fields = new URLSearchParams(fragment.slice(1));
  const suffixes = SUFFIXES.filter((suffix) => !suffix || fields.has(`view${suffix}`));
  return suffixes.map((suffix) => choiceIn(fields, suffix));
}

/** A step that makes no sense is left out, as a stepper leaves out an unknown view: the program is still shown. */
function choiceIn(fields: URLSearchParams, suffix: string): Partial<Choice> {
  const [view, step, strategy] = ["view", "step", "strategy"].map((name) => fields.get(name + suffix) ?? "");
  return {
    view: view || undefined,
    step: /^-?\d{1,9}$/.test(step ?? "") ? Math.max(END, Number(step)) : undefined,
    strategy: strategy || undefined,
    compare: fields.get(`beside${suffix}`) === "1",
  };
}

async function deflate(text: string): Promise<string> {
  const source = new Blob([text]);
  if (source.size > MOST_BYTES) throw tooLarge("This program");
  const packed = await new Response(
    source.stream().pipeThrough(new CompressionStream("deflate-raw")),
  ).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function inflate(code: string): Promise<string> {
  let size = 0;
  try {
    const binary = atob(code.replaceAll("-", "+").replaceAll("_", "/"));
    let offset = 0;
    const slices = new ReadableStream<BufferSource>({
      pull(stream) {
        const slice = binary.slice(offset, (offset += SLICE_BYTES));
        if (slice) stream.enqueue(Uint8Array.from(slice, (byte) => byte.charCodeAt(0)));
        else stream.close();
      },
    });
    const limit = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, stream) {
        if ((size += chunk.length) > MOST_BYTES) stream.error();
        else stream.enqueue(chunk);
      },
    });
    const inflated = slices.pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit);
    return new TextDecoder("utf-8", { fatal: true }).decode(await new Response(inflated).arrayBuffer());
  } catch {
    throw size > MOST_BYTES ? tooLarge("The program in this link") : damaged();
  }
}

function damaged(): Error {
  return new Error("This link is damaged, so its program cannot be read. It may have been cut short.");
}

export function tooLarge(what: string): Error {
  return new Error(
    `${what} is larger than the playground's limit of ${MOST_BYTES.toLocaleString("en")} bytes.`,
  );
}
