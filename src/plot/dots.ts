import * as Plot from "@observablehq/plot";

export type Point = readonly [x: number, y: number];

/** About the number of dots that fit across and up a panel. */
const PLACES = { x: 300, y: 100 };

/** Of dots that would hide each other, draws only the last. */
export function dots(points: readonly Point[], fill: string): Plot.Markish {
  const [across, up] = [PLACES.x, PLACES.y].map((places, axis) => {
    const values = points.map((point) => point[axis]).sort((a, b) => a - b);
    return (value: number): number => Math.round((places * value) / (values[values.length - 1] - values[0] || 1));
  });
  const byPlace = new Map(points.map((point) => [`${across(point[0])} ${up(point[1])}`, point]));
  // Round caps on strokes of no length: one path instead of an element for each dot.
  const strokes = [...byPlace.values()].flatMap((point) => [point, point, [point[0], Number.NaN]]);
  return Plot.line(strokes, { stroke: fill, strokeWidth: 5, strokeLinecap: "round" });
}
