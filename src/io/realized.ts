// A realized measure for each return: from the column that the user names, or else from the bars.
import { brief, counted, quoted } from "../format.ts";
import { findBarColumns } from "./bar-columns.ts";
import { type Measure, measuresOf } from "./bars.ts";
import { findRealizedColumns, onlyOne } from "./columns.ts";
import { type Entries, type Entry, placeOf } from "./entries.ts";
import { evidentMark, meansNoValue, parseNumber } from "./numbers.ts";
import type { Selection } from "./selection.ts";
import { sampleOf, type Table } from "./table.ts";
import type { Cell, DecimalMark, ReadOptions, Series } from "./types.ts";

type Realized = Partial<Pick<Series, "realized" | "realizedNote" | "warnings">>;

/** A series, with only the entries that its returns were made from. */
type Source = Selection & Pick<Entries, "entries" | "mark"> & Pick<Series, "returns">;

/** A deviation is between these multiples of the size of the returns. Annualized from months, it is 3.5 times too large. */
const PLAUSIBLE = { least: 0.25, most: 2.5 };
/** Returns grow as the power 1 of a deviation, and as the power 1/2 of a variance. */
const VARIANCE_POWER = 0.65;
/** Fewer pairs show neither the size nor the power. */
const ENOUGH = { forSize: 10, forPower: 200 };

/** NaN for an empty cell, and −1 for one that cannot be read, which no price or deviation is. */
function numberIn(cell: Cell | undefined, mark: DecimalMark): number {
  return parseNumber(cell ?? "", mark) ?? (meansNoValue(cell) ? Number.NaN : -1);
}

/** `ends` are the entries at which the measures' returns end. */
function summarize(table: Table, source: string, noun: string, measures: Measure[], ends: readonly Entry[]): Realized {
  const count = (kind: Measure): number => measures.filter((measure) => measure === kind).length;
  const [wrong, none] = [count("wrong"), count("none")];
  const losses = [
    ...(wrong > 0
      ? [
          `${counted(wrong, noun)} cannot be right, the first at ${placeOf(table.lineName, ends[measures.indexOf("wrong")])}`,
        ]
      : []),
    ...(none > 0 ? [`${counted(none, "row")} ${none === 1 ? "has" : "have"} none`] : []),
  ].join(", and ");
  if (wrong + none === measures.length) return { realizedNote: `No realized measure comes from ${source}: ${losses}.` };
  return {
    realized: measures.map((measure) => (typeof measure === "number" ? measure : Number.NaN)),
    realizedNote: `The realized measure is ${source}.${losses && ` It is missing on some rows: ${losses}.`}`,
  };
}

function aboutSize(name: string, measures: readonly Measure[], returns: readonly number[]): string[] {
  const pairs = measures
    .flatMap((r, t) => (typeof r === "number" && !Number.isNaN(returns[t]) ? [[r, Math.abs(returns[t])]] : []))
    .sort(([a], [b]) => a - b);
  const means = (some: number[][]): number[] =>
    [0, 1].map((k) => some.reduce((total, pair) => total + pair[k], 0) / some.length);
  const third = Math.floor(pairs.length / 3);
  // The largest values are left out, since one of them could be a code for a missing value.
  const kept = pairs.slice(0, Math.ceil(0.98 * pairs.length));
  const [all, calm, wild] = [kept, kept.slice(0, third), kept.slice(-third)].map(means);
  // The deviation of normal returns is 1.25 times their mean size.
  const ratio = all[0] / (1.25 * all[1]);
  const power = Math.log(wild[1] / calm[1]) / Math.log(wild[0] / calm[0]);
  const rule = "It must be a deviation over one period, in the unit of the returns";
  if (pairs.length >= ENOUGH.forSize && (ratio < PLAUSIBLE.least || ratio > PLAUSIBLE.most))
    return [
      `Column ${name} is ${brief(ratio)} times the size of the returns. ${rule}: not a variance, and not annualized.`,
    ];
  return pairs.length >= ENOUGH.forPower && power < VARIANCE_POWER && wild[0] > 3 * calm[0]
    ? [`Column ${name} varies far more than the size of the returns, as a variance does. ${rule}.`]
    : [];
}

function fromColumn(table: Table, read: Source, options: ReadOptions): Realized {
  const { returns } = read;
  const named = findRealizedColumns(table, options);
  const { labels } = table.columns[read.valueColumn];
  // Under a header of several rows, each ticker has its own.
  const own = named.filter((k) => table.columns[k].labels.some((label) => labels.includes(label)));
  const column = onlyOne(table, own.length > 0 ? own : named, "--realized-column");
  const name = quoted(table.columns[column].name);
  if (column === read.valueColumn || read.source?.columns.includes(column))
    throw new Error(`column ${name} holds the series or its dates, so it cannot be the --realized-column too`);
  const ends = read.entries.slice(-returns.length);
  const cells = ends.map((entry) => entry.cells[column] ?? "");
  const mark = options.decimal ?? evidentMark(cells) ?? read.mark;
  const measures = cells.map((cell): Measure => {
    const value = numberIn(cell, mark);
    return value > 0 ? value : value < 0 ? "wrong" : "none";
  });
  const summary = summarize(table, `column ${name}`, "value", measures, ends);
  // The user asked for this column, so its failure is a warning, whatever the model.
  return { ...summary, warnings: summary.realized ? aboutSize(name, measures, returns) : [`${summary.realizedNote}`] };
}

function fromBars(table: Table, { entries, valueColumn, source: dates, mark }: Source, options: ReadOptions): Realized {
  const columns = findBarColumns(table, valueColumn, dates?.columns ?? []);
  if (!columns) return {};
  const { open, high, low, close } = columns;
  const all = [open, high, low, close];
  const own =
    options.decimal ?? evidentMark(sampleOf(entries).flatMap(({ cells }) => all.map((k) => cells[k]))) ?? mark;
  const bars = entries.map(({ cells, value }) => {
    const bar = { open: numberIn(cells[open], own), high: numberIn(cells[high], own), low: numberIn(cells[low], own) };
    // A repair may have put the close alone back in the unit of its bar.
    const isRepaired = options.repair && close === valueColumn && Math.abs(Math.log(value / bar.high)) < 1;
    return { open: bar.open, high: bar.high, low: bar.low, close: isRepaired ? value : numberIn(cells[close], own) };
  });
  const names = all.map((k) => quoted(table.columns[k].name));
  const source = `the Garman-Klass deviation of columns ${names.slice(0, 3).join(", ")} and ${names[3]}`;
  return summarize(table, source, "bar", measuresOf(bars).slice(1), entries.slice(1));
}

/** Bars say nothing of the unit of given returns. */
export function readRealized(table: Table, read: Source, options: ReadOptions): Realized {
  if (options.realizedColumn !== undefined) return fromColumn(table, read, options);
  return options.returns ? {} : fromBars(table, read, options);
}
