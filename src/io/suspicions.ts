// Signs that a series that could be read is not what the user meant.
import { quoted } from "../format.ts";
import { findCountdown, sampleCells } from "./columns.ts";
import { looksNumeric } from "./numbers.ts";
import type { Table } from "./table.ts";

/** Fewer values show no pattern. */
const ENOUGH = 20;
const MISSING_CODES = [-99, -99.99, -999, -9999];

export function aboutReturns(returns: readonly number[]): string[] {
  const observed = returns.filter((y) => !Number.isNaN(y));
  const code = observed.find((y) => MISSING_CODES.includes(y));
  if (code !== undefined) return [`A return of ${code} is often a code for a missing value. If so, empty those cells.`];
  return observed.length >= ENOUGH && observed.every((y) => y > 0)
    ? ["Every return is positive. If the column holds prices, leave out --returns."]
    : [];
}

export function aboutPrices(returns: readonly number[]): string[] {
  const moves = returns.filter((y) => y !== 0).length;
  // The changes of independent values undo each other two times in three, and a price's every other time.
  const turns = returns.filter((y, t) => t > 0 && y * returns[t - 1] < 0).length / moves;
  return turns > 0.6 && (turns - 0.5) * Math.sqrt(moves) > 2
    ? [
        "The values do not move like prices: each change tends to undo the last. If they are gross returns such as 1.01, subtract 1 and add --returns.",
      ]
    : [];
}

/** Warnings about the order of the rows, for a table without dates. */
export function aboutOrder(table: Table, valueColumn: number): string[] {
  const advice = "Without dates, rows are taken as oldest first; reverse them if they are not.";
  const countdown = findCountdown(table, valueColumn);
  if (countdown !== undefined) return [`Column ${quoted(countdown)} falls on every row. ${advice}`];
  const unread = table.columns.find(
    ({ kind }, k) =>
      kind === "other" && new Set(sampleCells(table, k).filter((cell) => /\d\d/.test(String(cell)))).size > 1,
  );
  return unread ? [`Column ${quoted(unread.name)} is not in a known spelling of dates. ${advice}`] : [];
}

export function aboutFootnotes({ footnotes, lineName }: Table, valueColumn: number): string[] {
  const row = footnotes.find(({ cells }) => looksNumeric(cells[valueColumn]));
  return row
    ? [`The table ends before ${lineName} ${row.line}, which begins with ${quoted(row.cells[0])} and is left out.`]
    : [];
}
