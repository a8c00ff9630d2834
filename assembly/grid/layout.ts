// Where the grid kernels find their numbers in a list.
import type { int } from "../primitives.ts";

// A lattice: masses at the points origin + i spacing.
export const ORIGIN: int = 0;
export const SPACING: int = 1;
/** The first point's row in the transition matrix. */
export const INDEX: int = 2;
/** The log density of the return that made the lattice. */
export const LOG_DENSITY: int = 3;
export const MEAN_SCALE: int = 4;
/** An estimate of the share of mass that is beyond the edges or between the points. */
export const ERROR: int = 5;
/** The mean likelihood of the realized measure, given that return. */
export const MEASURE_MASS: int = 6;
/** The most that a run of observations, up to this one, has multiplied a mass at each edge by. */
export const PULL_AT_FIRST: int = 7;
export const PULL_AT_END: int = 8;
export const MASSES: int = 9;

// A Student t density: peak / (1 + (x / width)^2)^power.
export const PEAK: int = 0;
export const WIDTH: int = 1;
export const POWER: int = 2;

// The design: the return is (1 + slope x)^degree + floor, times noise whose t density starts the list.
export const SLOPE: int = 3;
export const DEGREE: int = 4;
export const FLOOR: int = 5;
/** The noise is a tilted t, less `TILT_MEAN`, over `TILT_SPREAD`. */
export const TILT: int = 6;
export const TILT_MEAN: int = 7;
export const TILT_SPREAD: int = 8;
/** With rho = ratio r / scale, the realized measure's likelihood is rho^dof / (1 + rho^2)^power. */
export const MEASURE_RATIO: int = 9;
export const MEASURE_DOF: int = 10;
export const MEASURE_POWER: int = 11;
export const GRID_SPACING: int = 12;
/** A point with a smaller mass is left out. */
export const NEGLIGIBLE: int = 13;

/** The most points on a lattice. */
export const MAX_POINTS: int = 8192;
