// The form with an amount of money for each file.
import { quoted } from "../src/format.ts";
import { parseEither } from "../src/io/numbers.ts";
import { find } from "./dom.ts";

export const bookForm = find<HTMLFormElement>("#book");

function fields(): HTMLInputElement[] {
  return [...bookForm.querySelectorAll("input")];
}

/** An empty field for each file. A book cannot do without its amounts, so its first field takes the focus. */
export function askAmounts(files: readonly File[]): void {
  const labels = files.map(({ name }) => {
    const label = document.createElement("label");
    const placeholder = files.length > 1 ? "such as 600000" : "optional";
    label.append(name, Object.assign(document.createElement("input"), { placeholder, autocomplete: "off" }));
    return label;
  });
  find("#amounts").replaceChildren(...labels);
  bookForm.hidden = files.length === 0;
  if (files.length > 1) fields()[0].focus();
}

/** Each file's amount. Undefined for one file without an amount, whose figures are then in percent. */
export function readAmounts(files: readonly File[]): number[] | undefined {
  const inputs = fields();
  if (inputs.length === 1 && inputs[0].value.trim() === "") return undefined;
  return inputs.map((input, k) => {
    const amount = input.value.includes("%") ? undefined : parseEither(input.value.trim());
    if (amount !== undefined) return amount;
    input.focus();
    throw new Error(`${files[k].name} needs an amount of money, such as 600000, but has ${quoted(input.value)}`);
  });
}
