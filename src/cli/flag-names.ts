// A flag is its option's name, in lower case with hyphens.
import { PARAMETER_NAMES } from "../model/parameters.ts";

/** The options that a message may name, and that are no ordinary words. */
const OPTIONS = new Set(
  [...PARAMETER_NAMES, "maxOrder", "refitEvery", "returnUnit"].filter((name) => /[A-Z]/.test(name)),
);

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Rewrites the library's names in a message as the flags that set them. What is in quotation marks is the user's own. */
export function withFlagNames(message: string): string {
  return message.replace(/"[^"]*"|\w+/g, (word) => (OPTIONS.has(word) ? flagOf(word) : word));
}

export function messageOf(error: unknown): string {
  return withFlagNames(error instanceof Error ? error.message : String(error));
}
