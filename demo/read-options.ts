// The form that says how to read a file.
import type { ReadOptions } from "../src/io/types.ts";
import { find } from "./dom.ts";

export const form = find<HTMLFormElement>("#read-options");

export function readOptions(): ReadOptions {
  const filled = [...new FormData(form)].filter(([, value]) => value !== "");
  const isBox = (name: string): boolean => find<HTMLInputElement>(`#read-options [name=${name}]`).type === "checkbox";
  return Object.fromEntries(filled.map(([name, value]) => [name, isBox(name) || value]));
}

/** The reader's advice names the command's flags. Replaces them with the form's fields, and opens the form. */
export function withFieldNames(message: string): string {
  return message.replace(/"[^"]*"|(add )?--([a-z-]+)/g, (whole, add?: string, flag: string = "") => {
    const name = flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const field = form.elements.namedItem(name) as HTMLInputElement | null;
    if (!field?.labels) return whole;
    find<HTMLDetailsElement>("#reading").open = true;
    const label = [...field.labels[0].childNodes].filter((node) => node instanceof Text).map((node) => node.data);
    return `${add ? (field.type === "checkbox" ? "tick " : "set ") : ""}“${label.join("").trim()}”`;
  });
}
