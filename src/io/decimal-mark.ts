// Whether 1,234 is a little over one or a little over a thousand.
import { evidentMark, parseNumber } from "./numbers.ts";
import type { Cell, DecimalMark } from "./types.ts";

/** The total variation of the log prices. */
function totalVariation(cells: readonly Cell[], mark: DecimalMark): number {
  const logs = cells.map((cell) => Math.log(parseNumber(cell, mark) ?? 0)).filter(Number.isFinite);
  return logs.reduce((total, value, t) => (t === 0 ? 0 : total + Math.abs(value - logs[t - 1])), 0);
}

/** The decimal mark, from the column itself, or else from the rest of the table. */
export function chooseDecimalMark(
  column: readonly Cell[],
  others: () => readonly Cell[],
  arePrices: boolean,
): DecimalMark {
  const evident = evidentMark(column);
  if (evident) return evident;
  const doubtful = column.find((cell) => parseNumber(cell, "point") !== parseNumber(cell, "comma"));
  if (doubtful === undefined) return "point";
  // Under the wrong mark, 998 and 1,002 are a jump by a factor of 1,000. Without such a pair, both marks give the same returns.
  if (arePrices) return totalVariation(column, "comma") < totalVariation(column, "point") - 1 ? "comma" : "point";
  const mark = evidentMark(others()) ?? (String(doubtful).includes(".") ? "point" : undefined);
  if (mark) return mark;
  throw new Error(
    `the comma in "${doubtful}" could mark decimals or thousands; add --decimal comma or --decimal point`,
  );
}
