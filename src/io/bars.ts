// The Garman-Klass deviation of each bar that can be right.

/** NaN is a price that the row lacks. */
export interface Bar {
  readonly open: number;
  readonly high: number;
  readonly low: number;
  readonly close: number;
}

/** A deviation in percent, or why there is none: the bar has no range, or cannot be right. */
export type Measure = number | "none" | "wrong";

/** A bar with a range, in logs. */
interface Shape {
  /** The bar's index among all the bars. */
  readonly t: number;
  readonly bar: Bar;
  readonly range: number;
  /** The size of the move from the last close. */
  readonly move: number;
  /** How far the high or the low lies beyond both closes. */
  readonly wick: number;
  /** How far the open or the close lies outside the range. */
  readonly excess: number;
}

/** Rounding may put a price outside the range by this share of the price, and of the range. */
const ROUNDING = { ofPrice: 5e-4, ofRange: 0.05 };
/** A bar is compared with this many before it. Later ones are not used, so that a longer file gives the same past. */
const WINDOW = 20;
/** A wick of this many usual ranges is taken for a bad tick. In liquid markets only flash crashes have more. */
const SPIKE = 10;
/** Where the ranges are wrong for weeks, a wick of this size, and of this many usual moves, shows it. */
const LASTING_SPIKE = { size: 0.1, moves: 30 };
/** A range this far below the usual one is rounding on a day without trades. */
const FLAT = 0.01;
/** No market gives this many bars in a row whose prices copy each other. */
const COPIES = 8;
/** With this many of the ten closes on each side outside their ranges, the closes are on another basis than the bars. */
const STRAYS = 3;

function shapeOf(bar: Bar, lastClose: number, t: number): Shape {
  const { open, high, low, close } = bar;
  const before = lastClose > 0 ? lastClose : close;
  return {
    t,
    bar,
    range: Math.log(high / low),
    move: Math.abs(Math.log(close / before)),
    wick: Math.log(Math.max(high / Math.max(close, before), Math.min(close, before) / low)),
    excess: Math.max(Math.max(open, close) / high, low / Math.min(open, close)) - 1,
  };
}

function isInconsistent({ range, excess }: Shape): boolean {
  return !(excess <= Math.min(ROUNDING.ofPrice, ROUNDING.ofRange * range));
}

/** Whether the range is wild, or next to nothing, relative to the median of the ranges before. */
function outlierAt(shapes: readonly Shape[], i: number): Measure | undefined {
  const { range, move, wick } = shapes[i];
  const start = Math.max(0, i - WINDOW);
  const end = Math.min(shapes.length, start + WINDOW);
  let dwarfed = 0;
  let towering = 0;
  let moves = 0;
  for (let k = start; k < end; k++) {
    if (SPIKE * shapes[k].range < wick) dwarfed++;
    if (FLAT * shapes[k].range > range) towering++;
    moves += shapes[k].move;
  }
  const count = end - start;
  const isLasting = wick > LASTING_SPIKE.size && wick * count > LASTING_SPIKE.moves * moves;
  // A real crash moves the close as well.
  if (wick > 2 * move && (dwarfed > count / 2 || isLasting)) return "wrong";
  return towering > count / 2 && range < FLAT * moves ? "none" : undefined;
}

/** The shapes that lie in a long run of those that pass the test. */
function inRuns(shapes: readonly Shape[], test: (bar: Bar) => boolean): Shape[] {
  const runs: Shape[][] = [];
  let start = 0;
  for (let i = 0; i <= shapes.length; i++) {
    if (i < shapes.length && test(shapes[i].bar)) continue;
    if (i - start >= COPIES) runs.push(shapes.slice(start, i));
    start = i + 1;
  }
  return runs.flat();
}

/** An adjusted close among unadjusted prices falls inside a wide range by luck. */
function amongStrays(shapes: readonly Shape[]): Shape[] {
  const isStray = (shape: Shape): boolean => shape.bar.close < shape.bar.low && isInconsistent(shape);
  if (!shapes.some(isStray)) return [];
  const hasStrays = (start: number, end: number): boolean =>
    shapes.slice(Math.max(0, start), end).filter(isStray).length >= STRAYS;
  return shapes.filter((_, i) => hasStrays(i - 10, i) && hasStrays(i + 1, i + 11));
}

function isSame(a: Bar, b: Bar | undefined): boolean {
  return a.close === b?.close && a.open === b.open && a.high === b.high && a.low === b.low;
}

/** 100 √(½ ln²(high/low) − (2 ln 2 − 1) ln²(close/open)), with the range widened to hold a rounded open or close. */
function garmanKlass({ open, high, low, close }: Bar): number {
  const range = Math.log(Math.max(high, open, close) / Math.min(low, open, close));
  return 100 * Math.sqrt(0.5 * range ** 2 - (2 * Math.LN2 - 1) * Math.log(close / open) ** 2);
}

/** The bars come oldest first. An open that copies the last close is kept: the bar then spans the night too. */
export function measuresOf(bars: readonly Bar[]): Measure[] {
  const shapes: Shape[] = [];
  const measures = bars.map((bar, t): Measure => {
    const { open, high, low, close } = bar;
    // Sources fill the years for which they have only closes with nothing, with zeros, or with the close.
    if (high === low || !(high || low) || Number.isNaN(open + high + low + close)) return "none";
    // A holiday that is filled with the last bar had no range of its own.
    if (isSame(bar, bars[t - 1])) return "none";
    if (!(open > 0 && low > 0 && close > 0 && high > low)) return "wrong";
    shapes.push(shapeOf(bar, bars[t - 1]?.close, t));
    return garmanKlass(bar);
  });
  shapes.forEach((shape, i) => {
    measures[shape.t] = isInconsistent(shape) ? "wrong" : (outlierAt(shapes, i) ?? measures[shape.t]);
  });
  const madeUp = [
    ...inRuns(shapes, ({ open, close }) => open === close),
    ...inRuns(shapes, ({ open, high, low, close }) => high === Math.max(open, close) && low === Math.min(open, close)),
    ...amongStrays(shapes),
  ];
  for (const { t } of madeUp) measures[t] = "wrong";
  return measures;
}
