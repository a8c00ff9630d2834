// The kernels' elementary functions, against the engine's own. Only the WebAssembly has a vector log and exp.
import { expect, test } from "vitest";
import { angleOf, scaledCosine, scaledSine } from "../../assembly/trigonometry.ts";
import { compileEntry } from "../../scripts/build/kernels.ts";

const ENTRY = `
import { expLanes, lane, logLanes } from "./primitives";
export function log(a: f64, b: f64, index: i32): f64 { return lane(logLanes(f64x2(a, b)), index); }
export function exp(a: f64, b: f64, index: i32): f64 { return lane(expLanes(f64x2(a, b)), index); }`;
const SPECIAL = [0, -0, 1, -1, 5e-324, 1e-310, 2 ** -1022, Number.MAX_VALUE, Infinity, -Infinity, NaN];
const EDGES = [Math.SQRT2, Math.SQRT1_2, 708, -708, 709.7, 709.8, -720, -745, -746];
const spread = (from, to) => Array.from({ length: 20000 }, (_, k) => from + (to - from) * ((k * Math.SQRT2) % 1));

const vector = (await WebAssembly.instantiate(await compileEntry(ENTRY))).instance.exports;

test.each([
  ["log", [...spread(-744, 709).map(Math.exp), ...spread(0.5, 2), ...spread(1 - 1e-9, 1 + 1e-9)]],
  ["exp", [...spread(-750, 712), ...spread(-2, 2), ...spread(-1e-9, 1e-9)]],
])("%s is right to the last bit or so, in either lane and beside any value", (name, values) => {
  const others = [...SPECIAL, ...EDGES];
  const pairs = [...values.map((x) => [x, 1.5]), ...others.flatMap((x) => others.map((other) => [x, other]))];
  const isRight = (got, want) =>
    Object.is(got, want) || Math.abs(got - want) <= Math.max(Number.EPSILON * Math.abs(want), 5e-324);
  const wrong = pairs.filter(([x, other]) =>
    [vector[name](x, other, 0), vector[name](other, x, 1)].some((got) => !isRight(got, Math[name](x))),
  );
  expect(wrong).toEqual([]);
});

test("angles and directions turn into each other", () => {
  const worst = (angles, found) => Math.max(...angles.map((angle) => Math.abs(found(angle) - angle)));
  const [upper, right] = [spread(0, Math.PI), spread(-Math.PI / 2, Math.PI / 2)];
  expect(worst(upper, (angle) => angleOf(3 * Math.cos(angle), 3 * Math.sin(angle)))).toBeLessThan(1e-15);
  expect(worst(right, (angle) => Math.atan2(scaledSine(angle), scaledCosine(angle)))).toBeLessThan(1e-15);
});
