// Reads a file's bytes as lanthorn/cli/files.py does, but before Python is up. A test holds the two together.

// UTF-32 comes first, as its little-endian mark starts with UTF-16's.
const MARKS = {
  "UTF-32-LE": [0xff, 0xfe, 0, 0],
  "UTF-32-BE": [0, 0, 0xfe, 0xff],
  "UTF-8": [0xef, 0xbb, 0xbf],
  "UTF-16-LE": [0xff, 0xfe],
  "UTF-16-BE": [0xfe, 0xff],
};
const BYTES_SAMPLED = 400;

/** The text up to the first byte that is not of the encoding, and how many bytes that text took. */
interface Prefix {
  text: string;
  size: number;
}

/** Throws an error for the user. */
export function decode(name: string, file: Uint8Array): string {
  const marked = Object.entries(MARKS).find(([, mark]) => mark.every((byte, index) => file[index] === byte));
  const encoding = marked?.[0] ?? unmarkedEncoding(file);
  const bytes = file.subarray(marked?.[1].length ?? 0);
  const { text, size } = encoding === "UTF-8" ? utf8Prefix(bytes) : widePrefix(bytes, encoding);
  const bad = bytes[size]?.toString(16).toUpperCase().padStart(2, "0");
  if (bad === undefined) return text;
  const place = `byte 0x${bad} on line ${text.split(/\r\n?|\n/).length}`;
  throw new Error(`Cannot read ${name}: its encoding is not ${encoding} (${place}). Save it as UTF-8.`);
}

/** No program holds U+0000, so zero bytes on one side only are the high halves of UTF-16. */
function unmarkedEncoding(file: Uint8Array): string {
  const sample = file.subarray(0, BYTES_SAMPLED);
  const zeros = (side: number) => sample.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const [even, odd] = [zeros(0), zeros(1)];
  const [fewer, more] = [Math.min(even, odd), Math.max(even, odd)];
  if (file.length % 2 !== 0 || more * 4 <= sample.length / 2 || fewer * 4 >= more) return "UTF-8";
  return even > odd ? "UTF-16-BE" : "UTF-16-LE";
}

function utf8Prefix(bytes: Uint8Array): Prefix {
  // A bad byte is read as U+FFFD, so the text differs there when it is encoded again.
  const again = new TextEncoder().encode(new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes));
  let size = again.findIndex((byte, index) => byte !== bytes[index]);
  if (size < 0) size = bytes.length;
  while (((again[size] ?? 0) & 0xc0) === 0x80) size--; // Back to that character's first byte.
  return { text: new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.subarray(0, size)), size };
}

/** Browsers do not decode UTF-32, and do not say where UTF-16 goes wrong. */
function widePrefix(bytes: Uint8Array, encoding: string): Prefix {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [unit, isLittle] = [encoding.includes("32") ? 4 : 2, encoding.endsWith("LE")];
  let text = "";
  for (let offset = 0; offset + unit <= bytes.length; offset += unit) {
    const code = unit === 4 ? data.getUint32(offset, isLittle) : data.getUint16(offset, isLittle);
    if (unit === 4 && (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))) return { text, size: offset };
    text += String.fromCodePoint(code);
  }
  const loneSurrogate = text.search(/\p{Cs}/u);
  if (loneSurrogate >= 0) return { text: text.slice(0, loneSurrogate), size: loneSurrogate * 2 };
  return { text, size: bytes.length - (bytes.length % unit) };
}
