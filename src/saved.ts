// What all saved JSON shares: a format's name and version, and an error that says what is wrong.
import { checkInstance, checkInteger } from "./checks.ts";

export type Fields = Record<string, unknown>;

export interface Format {
  readonly format: string;
  /** The newest. Every release opens the versions before it. */
  readonly version: number;
  /** Such as "fit", for messages. */
  readonly noun: string;
}

export function checkFields(name: string, value: unknown): Fields {
  return checkInstance(name, value, (item): item is Fields => typeof item === "object" && item !== null, "an object");
}

/** Whatever `check` throws counts as damage. */
export function openSaved<Saved>(
  json: string,
  { format, version, noun }: Format,
  check: (saved: Fields) => Saved,
): Saved {
  checkInstance(`a saved ${noun}`, json, (value) => typeof value === "string", "JSON text");
  let saved: Fields | null;
  try {
    saved = JSON.parse(json.replace(/^\uFEFF/, ""));
  } catch (cause) {
    throw new SyntaxError(
      `this is no saved ${noun}, or it is damaged: it is not valid JSON (${(cause as Error).message})`,
      { cause },
    );
  }
  if (saved?.format !== format) {
    const found = typeof saved?.format === "string" ? `, but ${JSON.stringify(saved.format)}` : "";
    throw new TypeError(`this is no saved ${noun}: its "format" is not "${format}"${found}`);
  }
  if (typeof saved.version === "number" && saved.version > version) {
    throw new RangeError(
      `the ${noun} was saved in version ${saved.version} of the format, and this release reads up to ${version}; upgrade ratvol`,
    );
  }
  try {
    checkInteger("version", saved.version, 1);
    return check(saved);
  } catch (cause) {
    throw new TypeError(`the saved ${noun} is damaged: ${(cause as Error).message}`, { cause });
  }
}

/** Two FNV-1a hashes of the JSON with its keys in order. It finds accidents, not forgeries. */
export function digestOf(value: unknown): string {
  const sorted = (_: string, item: unknown): unknown =>
    typeof item === "object" && item !== null && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item;
  const text = JSON.stringify(value, sorted);
  let [forward, backward] = [0x811c9dc5, 0x811c9dc5];
  for (let i = 0; i < text.length; i++) {
    forward = Math.imul(forward ^ text.charCodeAt(i), 0x01000193);
    backward = Math.imul(backward ^ text.charCodeAt(text.length - 1 - i), 0x01000193);
  }
  return [forward, backward].map((hash) => (hash >>> 0).toString(16).padStart(8, "0")).join("");
}
