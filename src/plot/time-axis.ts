// Where each return lies along a figure.
import type * as Plot from "@observablehq/plot";
import { frameWidth, wholeTick } from "./figure.ts";
import { type PlotOptions, timesOf } from "./options.ts";

export interface TimeAxis {
  /** Each return's place on the axis: a time in milliseconds, or a number from 1. */
  readonly places: readonly number[];
  readonly scale: Plot.ScaleOptions;
}

/** A pause is this many usual periods. A weekend in daily data is none. */
const PAUSE = 10;
/** If pauses would take this share of the width, they are left out. */
const MOSTLY_CLOSED = 0.3;
/** A calendar axis would put ticks between so few returns. */
const FEW = 12;
const LABEL_PIXELS = 90;

/** Equal steps, with a date at as many of the `starts` as there is room for. */
function labelledAxis(
  places: readonly number[],
  starts: readonly number[],
  dates: readonly string[],
  pixels: number,
): TimeAxis {
  const room = (LABEL_PIXELS * places.length) / pixels;
  const ticks: number[] = [];
  // The last label must end inside the figure.
  for (const t of starts)
    if (ticks.length === 0 || (t + 1 - ticks[ticks.length - 1] >= room && places.length - t > room / 3))
      ticks.push(t + 1);
  const dayOf = (place: number): string => dates[place - 1].slice(0, 10);
  const tickFormat = (place: number, k: number): string =>
    k > 0 && dayOf(place) === dayOf(ticks[k - 1]) ? dates[place - 1].slice(11, 16) : dayOf(place);
  return { places, scale: { label: null, domain: [1, places.length], ticks, tickFormat } };
}

export function timeAxis(length: number, options: PlotOptions): TimeAxis {
  const { dates } = options;
  const numbers = Array.from({ length }, (_, t) => t + 1);
  if (!dates) return { places: numbers, scale: { label: "Period", domain: [1, length], tickFormat: wholeTick } };
  const times = timesOf(dates, length);
  if (length <= FEW) return labelledAxis(numbers, [...numbers.keys()], dates, frameWidth(options));

  const gaps = times.map((time, t) => (t === 0 ? 0 : time - times[t - 1]));
  const usual = gaps.toSorted((a, b) => a - b)[length >> 1];
  const reopenings = [...gaps.keys()].filter((t) => gaps[t] > PAUSE * usual);
  const closed = reopenings.reduce((total, t) => total + gaps[t], 0);
  if (closed >= MOSTLY_CLOSED * (times[length - 1] - times[0]))
    return labelledAxis(numbers, [0, ...reopenings], dates, frameWidth(options));
  return { places: times, scale: { type: "utc", label: null, domain: [times[0], times[length - 1]] } };
}
