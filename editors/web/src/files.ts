// Programs as files on the user's machine.

import { strToU8, zipSync } from "fflate";
import { download } from "../../preview/dom";
import type { Draft } from "./drafts";
import { decode } from "./encodings";
import { MOST_BYTES, tooLarge } from "./link";

type Named = Pick<Draft, "name" | "text">;

/** Throws an error for the user. */
export async function readProgram(file: File): Promise<Named> {
  // The limit is on its size in UTF-8, of which UTF-32 takes up to four times as much, and a mark.
  if (file.size > 4 * MOST_BYTES + 4) throw tooLarge(file.name);
  const text = decode(file.name, new Uint8Array(await file.arrayBuffer()));
  if (new Blob([text]).size > MOST_BYTES) throw tooLarge(file.name);
  return { name: file.name.replace(/(?<=.)\.lanthorn$/, ""), text };
}

export function save({ name, text }: Named): void {
  download(`${stemOf(name)}.lanthorn`, text);
}

export function saveAll(programs: Named[]): void {
  const files: Record<string, Uint8Array> = {};
  // Windows and macOS take names that differ only in case for the same.
  const taken = new Set<string>();
  for (const { name, text } of programs) {
    let stem = stemOf(name);
    for (let number = 2; taken.has(stem.toLowerCase()); number++) stem = `${stemOf(name)}-${number}`;
    taken.add(stem.toLowerCase());
    files[`${stem}.lanthorn`] = strToU8(text);
  }
  download("lanthorn-drafts.zip", zipSync(files));
}

function stemOf(name: string): string {
  return name.replace(/[^\p{L}\p{M}\p{N}_.]+/gu, "-").replace(/^[-.]+|[-.]+$/g, "") || "program";
}
