// A book and its loss in words, for the command, the report and the demo.
import type { KnownSeries } from "../analysis/analysis.ts";
import { periodOf } from "../dates.ts";
import { sumOf } from "../dot.ts";
import { counted, percentOf, withoutControls } from "../format.ts";
import { describeSeries } from "../io/describe.ts";
import { isBook } from "./book.ts";
import type { Book, BookLoss, Contribution, Loss } from "./types.ts";

const MAX_NAME = 30;

/** Money with thousands' separators. Small books get decimals, so that a ten-thousandth of the gross value shows. */
export function money(value: number, gross: number): string {
  if (value === Infinity) return "infinite";
  const digits = Math.min(20, Math.max(0, 4 - Math.floor(Math.log10(gross))));
  const text = value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return /[1-9]/.test(text) ? text : text.replace("-", "");
}

/** An amount as it was given. */
function amountOf(value: number): string {
  return value.toLocaleString(
    "en-US",
    Math.abs(value) < 100 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 0 },
  );
}

/** The value at risk in one sentence. `loss` is its amount as text. */
export function headline({ level, horizon }: Loss, subject: string, loss: string, dates: Book["dates"]): string {
  const period = periodOf(dates);
  const span = horizon === 1 ? period : counted(horizon, period);
  const when = dates ? `in the ${span} after ${dates.at(-1)}` : `in the next ${span}`;
  const outcome = loss.startsWith("-") ? `fails to gain ${loss.slice(1)}` : `loses more than ${loss}`;
  return `There is a ${percentOf(level)} chance that ${subject} ${outcome} ${when}.`;
}

export function bookHeadline(loss: BookLoss, { dates }: Book): string {
  const subject = loss.positions.length === 1 ? "this position" : "this book";
  return headline(loss, subject, money(loss.valueAtRisk, loss.gross), dates);
}

/** A sentence on the amounts, and one on the dates. */
export function describeBook({ positions, gross, commonDates, dates, returns, missing }: Book): string[] {
  const net = sumOf(positions.map(({ amount }) => amount));
  const span = `${counted(returns.length, "return")}${dates ? `, ${dates[0]} to ${dates.at(-1)}` : ""}${missing > 0 ? `, ${missing} missing` : ""}`;
  const met =
    commonDates && positions.length > 1
      ? `The series share ${counted(commonDates.shared, "date")}, and ${commonDates.dropped.toLocaleString("en-US")} ${commonDates.dropped === 1 ? "was" : "were"} dropped: `
      : "";
  return [
    `${counted(positions.length, "position")}, ${amountOf(gross)} gross and ${amountOf(net)} net.`,
    `${met}${span}.`,
  ];
}

export function describeSeriesOrBook(series: KnownSeries): string[] {
  return isBook(series)
    ? [...describeBook(series), "Returns are in percent of the gross value."]
    : [describeSeries(series)];
}

/** A header, and at most `most` rows: the largest contributions either way, and then the rest as one. */
export function contributionCells({ positions, gross, valueAtRisk }: BookLoss, most: number): string[][] {
  const bySize = positions.toSorted((a, b) => Math.abs(b.contribution) - Math.abs(a.contribution));
  const rest = bySize.length > most ? bySize.splice(most - 1) : [];
  const total = (key: "amount" | "contribution"): number => sumOf(rest.map((position) => position[key]));
  const others = { name: counted(rest.length, "other"), amount: total("amount"), contribution: total("contribution") };
  const row = ({ name, amount, contribution }: Contribution): string[] => [
    withoutControls(name.length > MAX_NAME ? `${name.slice(0, MAX_NAME - 1)}…` : name),
    amountOf(amount),
    money(contribution, gross),
    `${Math.round((100 * contribution) / valueAtRisk) || 0}%`,
  ];
  return [
    ["position", "amount", "contribution", "share"],
    ...bySize.sort((a, b) => b.contribution - a.contribution).map(row),
    ...(rest.length > 0 ? [row(others)] : []),
  ];
}
