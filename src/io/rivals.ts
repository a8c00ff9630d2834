// Columns that the user may have meant, rather than the one that was picked for them.
import { quoted } from "../format.ts";
import { findNamed, mayBeTicker, sampleCells } from "./columns.ts";
import { ADJUSTED_NAMES, isKnownName, PRICE_NAMES } from "./names.ts";
import { evidentMark, parseNumber } from "./numbers.ts";
import type { Table } from "./table.ts";

/** Fewer rows show no pattern. */
const ENOUGH = 10;
/** An adjustment changes the ratio to the close by more than this, and no more than a series of splits does. */
const ADJUSTMENT = { least: 1e-3, most: Math.log(1e4) };

function logsOf({ rows }: Table, column: number): number[] {
  const cells = rows.map((row) => row.cells[column] ?? "");
  const mark = evidentMark(cells) ?? "point";
  return cells.map((cell) => Math.log(parseNumber(cell, mark) ?? 0));
}

/** The 90th percentile of the absolute changes from row to row. */
function largeChange(logs: readonly number[]): number {
  const sizes = Float64Array.from(logs.slice(1), (log, t) => Math.abs(log - logs[t])).sort();
  return sizes[Math.floor(0.9 * (sizes.length - 1))];
}

/** An adjusted close keeps its ratio to the close, but for a step at each dividend or split. */
function isAdjusted(closes: readonly number[], others: readonly number[]): boolean {
  const rows = [...closes.keys()].filter((t) => Number.isFinite(closes[t] - others[t]));
  if (rows.length < ENOUGH) return false;
  const ratios = rows.map((t) => others[t] - closes[t]);
  const noise = largeChange(ratios);
  const drift = Math.abs(ratios[0] - ratios[ratios.length - 1]);
  return (
    noise < 0.1 * largeChange(rows.map((t) => closes[t])) &&
    drift > Math.max(ADJUSTMENT.least, 4 * noise) &&
    Math.abs(ratios[0]) < ADJUSTMENT.most
  );
}

export function aboutRivals(table: Table, valueColumn: number, taken: readonly number[]): string[] {
  const { columns } = table;
  const others = [...columns.keys()].filter(
    (k) => k !== valueColumn && !taken.includes(k) && columns[k].kind === "number",
  );
  const say = (k: number, reason: string): string[] => [
    `Read column ${quoted(columns[valueColumn].name)}, and not ${quoted(columns[k].name)}, ${reason}. Pick that with --column if you meant it.`,
  ];
  const ticker = others.find((k) => mayBeTicker(table, k));
  if (ticker !== undefined) return say(ticker, "which is named like a volume");
  const [named] = findNamed(
    table,
    PRICE_NAMES,
    [...columns.keys()].filter((k) => !taken.includes(k)),
  );
  if (named !== undefined && named !== valueColumn && sampleCells(table, named).length === 0)
    return [`Read column ${quoted(columns[valueColumn].name)}, since ${quoted(columns[named].name)} is empty.`];
  const unknown = others.filter((k) => !isKnownName(columns[k].name) || /adj/i.test(columns[k].name));
  if (unknown.length === 0 || findNamed(table, ADJUSTED_NAMES, [valueColumn]).length > 0) return [];
  const closes = logsOf(table, valueColumn);
  const adjusted = unknown.find((k) => isAdjusted(closes, logsOf(table, k)));
  return adjusted === undefined
    ? []
    : say(adjusted, "which moves like the same price adjusted for dividends or splits");
}
