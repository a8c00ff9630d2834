// Series over time, thinned to what a figure's pixels can show. Thinning keeps every extreme.
import * as Plot from "@observablehq/plot";
import { finite, frameWidth } from "./figure.ts";
import type { PlotOptions } from "./options.ts";
import { timeAxis } from "./time-axis.ts";

export class Timeline {
  /** The place of each return on the scale. */
  readonly times: readonly number[];
  readonly scale: Plot.ScaleOptions;
  /** The indices that share each column of pixels. */
  readonly #columns: number[][] = [];

  constructor(length: number, options: PlotOptions) {
    const { places: times, scale } = timeAxis(length, options);
    this.times = times;
    this.scale = scale;
    const pixel = (times[length - 1] - times[0]) / frameWidth(options);
    times.forEach((time, t) => {
      const column = this.#columns.at(-1);
      if (column && time - times[column[0]] < pixel) column.push(t);
      else this.#columns.push([t]);
    });
  }

  /** Whether several returns share a pixel. */
  get isCrowded(): boolean {
    return this.#columns.length < this.times.length / 2;
  }

  line(values: readonly number[], style: Plot.LineOptions): Plot.Markish {
    const kept = this.#columns.flatMap((column) => [...new Set(extremes(column, values))].sort((s, t) => s - t));
    const channels = { x: (t: number) => this.times[t], y: (t: number) => finite(values[t]) };
    return Plot.line(kept, { strokeWidth: this.isCrowded ? 1 : 1.5, ...channels, ...style });
  }

  band(lower: readonly number[], upper: readonly number[], fill: string): Plot.Markish {
    return Plot.areaY(this.#columns, { ...this.#span(lower, upper), fill });
  }

  /** A stroke from zero to each value. The strokes make one path, which is far lighter than an element for each. */
  spikes(values: readonly number[], stroke: string): Plot.Markish {
    const { x, y1, y2 } = this.#span(values, values);
    const points = this.#columns.flatMap((column) => [
      [x(column), Math.min(y1(column), 0)],
      [x(column), Math.max(y2(column), 0)],
      [x(column), Number.NaN],
    ]);
    return Plot.line(points, { stroke, strokeWidth: 1.2, strokeLinecap: "butt" });
  }

  #span(lower: readonly number[], upper: readonly number[]): Record<"x" | "y1" | "y2", (column: number[]) => number> {
    return {
      x: (column) => this.times[column[column.length >> 1]],
      y1: (column) => finite(lower[extremes(column, lower)[0]]),
      y2: (column) => finite(upper[extremes(column, upper)[1]]),
    };
  }
}

/** The indices of the least and the greatest finite value, if there is one. */
function extremes(indices: readonly number[], values: readonly number[]): [number, number] {
  let [least, greatest] = [indices[0], indices[0]];
  for (const t of indices) {
    if (!Number.isFinite(values[t])) continue;
    if (!(finite(values[least]) <= values[t])) least = t;
    if (!(finite(values[greatest]) >= values[t])) greatest = t;
  }
  return [least, greatest];
}
