// From a command's files and amounts to one series: a book's, or without amounts the one file's own.
import { basename } from "node:path";
import { counted, listed, quoted, withoutControls } from "../format.ts";
import { checkReadOptions } from "../io/series.ts";
import type { ReadOptions, Series } from "../io/types.ts";
import { bookOf, isBook } from "../risk/book.ts";
import type { Book, NamedAmount, Position } from "../risk/types.ts";
import { describePlace, type Source, sourcesIn } from "./batch/sources.ts";
import type { BookFlags } from "./book-flags.ts";
import { withFlagNames } from "./flag-names.ts";
import { loadSeries, readBytes, readOptionsOf } from "./input.ts";

type Flags = BookFlags & ReadOptions;

function stemOf(file: string): string {
  return file === "-" ? "standard input" : basename(file).replace(/(\.(csv|tsv|txt|json|xlsx|zip))?(\.gz)?$/i, "");
}

function seriesOf(source: Source): Series {
  if (source.status === "fulfilled") return source.value;
  throw new Error(`${describePlace(source)}: ${(source.reason as Error).message}`, { cause: source.reason });
}

async function sourcesOf(files: readonly string[], flags: Flags): Promise<Source[]> {
  const sources: Source[] = [];
  for (const file of files) sources.push(...(await sourcesIn(file, flags)));
  // A file that cannot be read at all has no columns to count or to name.
  for (const source of sources) if (source.column === null) seriesOf(source);
  return sources;
}

/** One amount for each file, or for each column. A series goes by the shortest kind of name that tells them all apart. */
async function inOrder(amounts: readonly number[], files: readonly string[], flags: Flags): Promise<Position[]> {
  const checkCount = (names: readonly string[]): void => {
    if (amounts.length === names.length) return;
    throw new Error(
      `--position has ${counted(amounts.length, "amount")} for ${names.length} series (${listed(names, 5)}); give one for each${names.length === 1 && !flags.allColumns ? ", or add --all-columns" : ""}`,
    );
  };
  if (!flags.allColumns) checkCount(files);
  const sources = await sourcesOf(files, flags);
  const namings: ((source: Source) => string)[] = flags.allColumns
    ? [({ column }) => `${column}`, ({ file, column }) => `${stemOf(file)} ${column}`]
    : [({ file }) => stemOf(file), ({ file }) => file];
  const [short, long] = namings.map((naming) => sources.map(naming));
  const names = new Set(short).size === short.length ? short : long;
  checkCount(names);
  return sources.map((source, k) => ({ name: names[k], amount: amounts[k], series: seriesOf(source) }));
}

/** The one item that goes by the name: as it is written, or else in any case. */
function findNamed<Item>(name: string, items: readonly Item[], namesOf: (item: Item) => string[]): Item | undefined {
  const among = (fold: (text: string) => string): Item[] =>
    items.filter((item) => namesOf(item).some((own) => fold(own) === fold(name)));
  const exact = among((text) => text);
  const found = exact.length > 0 ? exact : among((text) => text.toLowerCase());
  if (found.length <= 1) return found[0];
  throw new Error(`${quoted(name)} could be any of ${listed(found.map((item) => namesOf(item)[0]))}`);
}

/** A name is a file's, with or without its ending, or else that of a column or a ticker in one of the other files. */
async function byName(amounts: readonly NamedAmount[], files: readonly string[], flags: Flags): Promise<Position[]> {
  const spellings = new Map(files.map((file) => [file, [file, basename(file), stemOf(file)]]));
  const named = amounts.map(({ name }) => findNamed(name, files, (file) => spellings.get(file) as string[]));
  const others = named.includes(undefined) ? files.filter((file) => !named.includes(file)) : [];
  const columns = await sourcesOf(others, { ...flags, column: undefined, allColumns: true });
  const positions: Position[] = [];
  for (const [k, { name, amount }] of amounts.entries()) {
    const file = named[k];
    const source =
      file === undefined
        ? findNamed(name, columns, (own) => [`${stemOf(own.file)} ${own.column}`, `${own.column}`])
        : (await sourcesIn(file, { ...flags, allColumns: false }))[0];
    if (!source) {
      const known = columns.length > 0 ? `, and the columns ${listed(columns.map(({ column }) => `${column}`))}` : "";
      throw new Error(
        `no file or column is called ${quoted(name)}; the files are ${listed(files.map(stemOf))}${known}`,
      );
    }
    positions.push({ name, amount, series: seriesOf(source) });
  }
  return positions;
}

async function loadAmounts(file: string): Promise<{ amounts: NamedAmount[]; warnings: string[] }> {
  const [bytes, { readAmounts }] = await Promise.all([readBytes(file), import("../risk/amounts.ts")]);
  try {
    return readAmounts(bytes);
  } catch (cause) {
    throw new Error(`cannot use --book "${withoutControls(file)}": ${(cause as Error).message}`, { cause });
  }
}

export async function loadSeriesOrBook(files: readonly string[], flags: Flags): Promise<Series | Book> {
  const { position, returnUnit } = flags;
  if (returnUnit && !flags.returns) throw new Error("--return-unit is for files of returns, so it needs --returns");
  if (!position && flags.book === undefined) {
    if (files.length === 1 && !flags.allColumns && !returnUnit) return loadSeries(files[0], flags);
    throw new Error("a book needs an amount of money for each series: add --position 600000,-400000, or --book FILE");
  }
  if ([...files, flags.book].filter((file) => file === "-").length > 1)
    throw new Error("standard input (-) can be read only once");
  checkReadOptions(readOptionsOf(flags));
  const { amounts, warnings } = position
    ? { amounts: position, warnings: [] }
    : await loadAmounts(flags.book as string);
  const positions = await (amounts[0]?.name === undefined
    ? inOrder(
        amounts.map(({ amount }) => amount),
        files,
        flags,
      )
    : byName(amounts as NamedAmount[], files, flags));
  const book = bookOf(positions, { returnUnit });
  const names = (position ?? []).flatMap(({ name }) => name?.toLowerCase() ?? []);
  const repeated = names.filter((name, k) => names.indexOf(name) < k);
  const typos =
    repeated.length > 0
      ? [`--position names ${listed([...new Set(repeated)])} more than once, and every amount counts.`]
      : [];
  return { ...book, notes: book.notes.map(withFlagNames), warnings: [...warnings, ...typos, ...book.warnings] };
}

/** What a JSON result says of a book, beside its series. */
export function bookKeys(series: Series | Book): Partial<Pick<Book, "gross" | "commonDates" | "positions">> {
  return isBook(series) ? { gross: series.gross, commonDates: series.commonDates, positions: series.positions } : {};
}
