// The flags that make a book of the series.
import { InvalidArgumentError, Option } from "commander";
import { parseDecimal } from "../io/numbers.ts";
import { type BookOptions, type NamedAmount, RETURN_UNITS } from "../risk/types.ts";

export interface BookFlags extends BookOptions {
  /** Either all have a name, or none. */
  readonly position?: readonly (Pick<NamedAmount, "amount"> & Partial<NamedAmount>)[];
  /** The file of names and amounts. */
  readonly book?: string;
  readonly allColumns?: boolean;
}

function parsePositions(text: string, earlier: BookFlags["position"] = []): BookFlags["position"] {
  const added = text.split(",").map((part) => {
    const at = part.lastIndexOf("=");
    const digits = part.slice(at + 1).trim();
    // The tail of 600,000 would pass for a second amount.
    const amount = /^0\d\d/.test(digits) ? undefined : parseDecimal(digits);
    if (amount !== undefined) return at < 0 ? { amount } : { name: part.slice(0, at).trim(), amount };
    throw new InvalidArgumentError("It must be amounts without thousands' separators, such as 600000,-400000.");
  });
  const all = [...earlier, ...added];
  if (new Set(all.map(({ name }) => name === undefined)).size === 1) return all;
  throw new InvalidArgumentError("Name every amount, as in AAPL=600000,KO=-400000, or none.");
}

export function bookFlags(): Option[] {
  return [
    new Option(
      "--position <amounts>",
      "money in each series, negative for a short: 600000,-400000, or by name, AAPL=600000,KO=-400000",
    ).argParser(parsePositions),
    new Option("--book <file>", "take the names and amounts from a CSV file").conflicts("position"),
    new Option("--all-columns", "take a series from every column").conflicts("column"),
    new Option("--return-unit <name>", "how --returns are written (default: percent, or fraction if so small)").choices(
      RETURN_UNITS,
    ),
  ].map((option) => option.helpGroup("Positions:"));
}
