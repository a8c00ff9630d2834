// From returns in any unit to what one unit of money grows to.
import { sumOf } from "../dot.ts";
import { quoted } from "../format.ts";
import type { Position, ReturnUnit } from "./types.ts";

/** A position that has been checked. */
export interface Holding extends Position {
  readonly name: string;
  readonly series: Position["series"] & { readonly returns: readonly number[] };
}

/** Daily returns with a smaller root mean square are taken for fractions: few assets move under 0.1%, or over 10%. */
const SMALLEST_IN_PERCENT = 0.1;
const TRADING_DAYS = 252;

export function percentPer(unit: ReturnUnit): number {
  return unit.endsWith("fraction") ? 100 : 1;
}

function looksLikeFractions({ series: { returns, periodsPerYear = TRADING_DAYS } }: Holding): boolean {
  const squares = returns.filter((y) => !Number.isNaN(y)).map((y) => y * y);
  return sumOf(squares) / squares.length < SMALLEST_IN_PERCENT ** 2 * Math.max(1, TRADING_DAYS / periodsPerYear);
}

/** The unit of the series that were not made from prices. A wrong guess is a factor of 100, so each guess is told. */
export function guessUnit(holdings: readonly Holding[]): { unit: ReturnUnit; notes: string[]; warnings: string[] } {
  const unknown = holdings.filter(({ series }) => series.unit !== "%");
  const small = unknown.filter(looksLikeFractions);
  const advice = "If not, give returnUnit.";
  if (unknown.length === 0) return { unit: "percent", notes: [], warnings: [] };
  if (small.length === unknown.length) {
    const warning = `The returns are so small that they are taken as simple returns in fractions, where 0.01 is 1%. ${advice}`;
    return { unit: "fraction", notes: [], warnings: [warning] };
  }
  return {
    unit: "percent",
    notes: [`The returns are taken as simple returns in percent. ${advice}`],
    warnings: small.map(
      ({ name }) =>
        `${quoted(name)}: its returns are taken as percent, like the others, but are small enough to be fractions. If they are, its risk is understated 100 times.`,
    ),
  };
}

/** The gross returns: one plus each simple return. NaN is a missing return. */
export function growthOf({ name, series }: Holding, unit: ReturnUnit): Float64Array {
  const scale = percentPer(unit) / 100;
  const isLog = unit.startsWith("log");
  const growth = new Float64Array(series.returns).map((y) => (isLog ? Math.exp(scale * y) : 1 + scale * y));
  const wrong = growth.findIndex((factor) => factor < 0 || factor === Infinity);
  if (wrong < 0) return growth;
  throw new RangeError(
    `${quoted(name)} has a return of ${series.returns[wrong]} at ${series.dates?.[wrong] ?? `index ${wrong}`}, which no price can make in the unit "${unit}"; give another returnUnit`,
  );
}
