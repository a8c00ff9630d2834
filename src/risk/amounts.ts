// A small table of names and amounts, as people save it.
import { sumOf } from "../dot.ts";
import { listed, quoted } from "../format.ts";
import { parseAny } from "../io/formats/packed.ts";
import { coreNames, plain, TICKER_NAMES } from "../io/names.ts";
import { evidentMark, looksNumeric, parseNumber } from "../io/numbers.ts";
import { checkContents, type FileContents } from "../io/series.ts";
import { isComment, widthOf } from "../io/table.ts";
import type { Cell, DecimalMark, Row } from "../io/types.ts";
import type { NamedAmount } from "./types.ts";

/** Names of the column of amounts. Earlier names win. */
const AMOUNT_NAMES = [
  "amount marketvalue mktvalue currentvalue positionvalue value exposure notional betrag marktwert kurswert wert",
  "montant valeur importe valor importo bedrag position",
].flatMap((names) => names.split(" "));
const COUNT_NAME = /^(shares|quantity|qty|units|contracts|lots|stuck|anzahl|quantite|cantidad)$/;
const TOTAL = /^(grandtotal|totals?|sum|summe|gesamt)?$/;
const SHORT = /^(short|sell)$/i;

function findNamed(header: Row | undefined, names: readonly string[], among: readonly number[]): number | undefined {
  const cores = among.map((k) => String(header?.cells[k] ?? "")).map((cell) => [plain(cell), ...coreNames(cell)]);
  return names.map((name) => among[cores.findIndex((own) => own.includes(name))]).find((k) => k !== undefined);
}

function findColumns(header: Row | undefined, rows: readonly Row[]): { names: number; amounts: number } {
  const columns = Array.from({ length: rows.reduce((most, row) => Math.max(most, widthOf(row)), 0) }, (_, k) => k);
  const titleOf = (k: number): string => String(header?.cells[k] || `column ${k + 1}`);
  const numeric = columns.filter((k) => rows.some(({ cells }) => looksNumeric(cells[k])));
  const texts = columns.filter((k) => !numeric.includes(k) && rows.some(({ cells }) => cells[k]));
  const names = findNamed(header, TICKER_NAMES, columns) ?? texts[0] ?? 0;
  const candidates = numeric.filter((k) => k !== names && (k > names || header?.cells[k] || numeric.length === 1));
  const amounts = findNamed(header, AMOUNT_NAMES, candidates) ?? (candidates.length === 1 ? candidates[0] : undefined);
  if (header && candidates.some((k) => k >= widthOf(header)))
    throw new Error("a row has more cells than the header; put an amount with commas in quotation marks");
  if (amounts === undefined) {
    throw new Error(
      candidates.length === 0
        ? "a book needs a column of names and a column of amounts"
        : `it is not clear which of ${listed(candidates.map(titleOf))} holds the money; call that column "amount"`,
    );
  }
  if (COUNT_NAME.test(plain(titleOf(amounts)).replace(/\p{M}/gu, "")))
    throw new Error(
      `the column ${quoted(titleOf(amounts))} counts units, but a book needs each position's value in money`,
    );
  return { names, amounts };
}

/** Money seldom has three decimals, so where the cells leave it open, a mark before three digits groups them. */
function markOf(cells: readonly Cell[]): { mark: DecimalMark; warnings: string[] } {
  const evident = evidentMark(cells);
  const dotted = cells.find(
    (cell) => parseNumber(cell, "point") !== parseNumber(cell, "comma") && /\./.test(`${cell}`),
  );
  if (evident || dotted === undefined) return { mark: evident ?? "point", warnings: [] };
  return { mark: "comma", warnings: [`The amount ${quoted(dotted)} is read as ${parseNumber(dotted, "comma")}.`] };
}

/**
 * Reads a book's names and amounts from delimited text, JSON or an .xlsx workbook. A header is optional. Amounts may have
 * currency signs and thousands' separators; a minus sign, brackets or a cell that says "short" make a short. Rows of one
 * name are added up, and a last row with their total is left out.
 *
 * @param contents The file's text or bytes.
 * @returns Each name with its amount of money, in the file's order, and warnings on what was guessed.
 * @throws {Error} If the columns are unclear, or a row lacks its name or its amount. The message names the line.
 * @example
 * ```js
 * import { readAmounts } from "ratvol/risk";
 *
 * const { amounts } = readAmounts('Ticker,Market value\nQQQ,"$600,000"\nXLF,"(400,000)"\n');
 * console.log(amounts[1].amount);
 * ```
 */
export function readAmounts(contents: FileContents): {
  /** Each position's name and amount of money, in the file's order. */
  amounts: NamedAmount[];
  /** What the reader guessed or left out. */
  warnings: string[];
} {
  const sheet = parseAny(checkContents(contents, {}), {});
  const filled = sheet.rows.filter((row) => widthOf(row) > 0 && !isComment(row));
  // What stands above the first row with a number is a title, and then the header, unless it lacks only its amount.
  const first = filled.findIndex((row) => widthOf(row) > 1 && row.cells.some(looksNumeric));
  if (first < 0) throw new Error("a book needs rows with a name and an amount");
  const top = filled
    .slice(0, first)
    .findIndex((row) => row.cells.some((cell) => TICKER_NAMES.includes(plain(`${cell}`))));
  const header = filled[top < 0 ? first - 1 : top];
  const rows = filled.slice(top < 0 ? first : top + 1);
  const columns = findColumns(header, rows);
  const { mark, warnings } = markOf(rows.map(({ cells }) => cells[columns.amounts] ?? ""));
  const lots = rows.map(({ line, cells }) => {
    const name = String(cells[columns.names] ?? "");
    const cell = cells[columns.amounts] ?? "";
    const value = String(cell).endsWith("%") ? undefined : parseNumber(cell, mark);
    if (value === undefined)
      throw new Error(`${sheet.lineName} ${line}: ${quoted(name)} needs an amount of money, but has ${quoted(cell)}`);
    const isShort = cells.some((other, k) => k !== columns.names && SHORT.test(String(other)));
    return { line, name, value, amount: isShort ? -Math.abs(value) : value };
  });
  const last = lots[lots.length - 1];
  const isSum = (key: "value" | "amount"): boolean =>
    Math.abs(sumOf(lots.slice(0, -1).map((lot) => lot[key])) - last.value) <= 1e-3 * Math.abs(last.value);
  if (TOTAL.test(plain(last.name)) && (isSum("value") || isSum("amount"))) lots.pop();

  const totals = new Map<string, number>();
  for (const { line, name, amount } of lots) {
    if (name === "") throw new Error(`${sheet.lineName} ${line}: the amount has no name`);
    totals.set(name, (totals.get(name) ?? 0) + amount);
  }
  return {
    amounts: Array.from(totals, ([name, amount]) => ({ name, amount })),
    warnings: [...sheet.warnings, ...warnings],
  };
}
