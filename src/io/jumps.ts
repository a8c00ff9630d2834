// Prices that jump as no market does: the warning about them, and their repair.
import { brief, counted } from "../format.ts";
import { type Entry, placeOf } from "./entries.ts";

/** A return beyond `JUMP` percent, and `JUMP_RATIO` times the median size, suggests a split or a decimal slip. */
const JUMP = 35;
const JUMP_RATIO = 15;
const MAX_NAMED = 5;
/** The most prices in a row that can be bad ticks, and the number of returns on each side that show a crash. */
const REACH = 5;
/** A bad tick comes back to within this share of its jump. */
const RETURN_SHARE = 0.15;
const UNITS = [100, 1000];
/** The day's own move, in percent, that may come on top of a change of unit. */
const UNIT_SLACK = 22;
/** A larger return in percent nearby is another bad tick, and no sign of a crash. */
const NO_MARKET = 200;

/** The log return in percent. */
export function logReturn(from: number, to: number): number {
  const logRatio = Math.log(to / from);
  // The ratio of two finite prices can overflow.
  return 100 * (Number.isFinite(logRatio) ? logRatio : Math.log(to) - Math.log(from));
}

export function returnsOf(prices: readonly Entry[]): number[] {
  return prices.slice(1).map(({ value }, t) => logReturn(prices[t].value, value));
}

function medianSize(returns: readonly number[]): number {
  const sizes = Float64Array.from(returns, Math.abs).sort();
  return sizes[sizes.length >> 1] ?? 0;
}

function thresholdOf(returns: readonly number[]): number {
  // Most series have no return that needs the median.
  if (!returns.some((y) => Math.abs(y) > JUMP)) return JUMP;
  return Math.max(JUMP, JUMP_RATIO * medianSize(returns.filter((y) => y !== 0)));
}

export function aboutJumps(returns: readonly number[], placeAt: (t: number) => string, isRepaired: boolean): string[] {
  const threshold = thresholdOf(returns);
  if (!returns.some((y) => Math.abs(y) > threshold)) return [];
  const jumps = [...returns.keys()].filter((t) => Math.abs(returns[t]) > threshold);
  const named = jumps.slice(0, MAX_NAMED).map((t) => `${brief(Math.exp(returns[t] / 100))} at ${placeAt(t)}`);
  const more = jumps.length > MAX_NAMED ? `, and ${counted(jumps.length - MAX_NAMED, "time")} more` : "";
  const remedy = isRepaired ? "" : " For bad ticks or a change of unit, add --repair.";
  return [
    `The price jumps by a factor of ${named.join(", of ")}${more}. Check for a split or a slipped decimal point.${remedy}`,
  ];
}

/** A crash or a squeeze comes with other large moves. A bad tick stands out from the returns around it, from `first` to `last`. */
function standsAlone(returns: readonly number[], first: number, last: number): boolean {
  const sides = [returns.slice(Math.max(0, first - REACH), first), returns.slice(last + 1, last + 1 + REACH)];
  const sizes = sides.map((side) => medianSize(side.filter((y) => Math.abs(y) < NO_MARKET)));
  return Math.abs(returns[first]) > JUMP_RATIO * Math.max(...sizes);
}

/** How many prices after the one at `t` are away, if the next one is back. Otherwise 0. */
function ticksAfter(prices: readonly Entry[], returns: readonly number[], t: number, threshold: number): number {
  const near = Math.min(threshold, RETURN_SHARE * Math.abs(returns[t]));
  for (let count = 1; count <= REACH && t + count + 1 < prices.length; count++) {
    const distance = Math.abs(logReturn(prices[t].value, prices[t + count + 1].value));
    // A market recovers in steps.
    const isBack = distance < near && Math.abs(returns[t + count]) > threshold;
    if (distance <= threshold) return isBack && standsAlone(returns, t, t + count) ? count : 0;
  }
  return 0;
}

function withoutTicks(prices: readonly Entry[], threshold: number): { kept: Entry[]; ticks: Entry[] } {
  const returns = returnsOf(prices);
  const kept: Entry[] = [];
  const ticks: Entry[] = [];
  for (let t = 0; t < prices.length; t++) {
    kept.push(prices[t]);
    const count = Math.abs(returns[t]) > threshold ? ticksAfter(prices, returns, t, threshold) : 0;
    ticks.push(...prices.slice(t + 1, t + 1 + count));
    t += count;
  }
  return { kept, ticks };
}

/** Leaves out bad ticks, and puts every price in the unit of the first. */
export function repaired(all: readonly Entry[], lineName: string): { prices: Entry[]; warnings: string[] } {
  const { kept, ticks } = withoutTicks(all, thresholdOf(returnsOf(all)));
  const returns = returnsOf(kept);
  const changes: string[] = [];
  let exponent = 0;
  const prices = kept.map((entry, t) => {
    const jump = t > 0 ? returns[t - 1] : 0;
    const unit = UNITS.find((factor) => Math.abs(Math.abs(jump) - 100 * Math.log(factor)) < UNIT_SLACK);
    if (unit !== undefined && standsAlone(returns, t - 1, t - 1)) {
      exponent += Math.sign(jump) * Math.log10(unit);
      changes.push(`${jump > 0 ? "up" : "down"} by ${unit} times at ${placeOf(lineName, entry)}`);
    }
    return exponent === 0
      ? entry
      : { ...entry, value: exponent > 0 ? entry.value / 10 ** exponent : entry.value * 10 ** -exponent };
  });
  const places = ticks.map((tick) => `${tick.value} at ${placeOf(lineName, tick)}`);
  return {
    prices,
    warnings: [
      ...(ticks.length > 0
        ? [
            `Repaired ${counted(ticks.length, "price")} that jumped away and back, as having no value: ${places.join(", ")}.`,
          ]
        : []),
      ...(changes.length > 0 ? [`Repaired a change of unit, by dividing it out: ${changes.join(", ")}.`] : []),
    ],
  };
}
