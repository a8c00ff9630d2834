// Where the grid kernels find their numbers in a list.
import type { int } from "../primitives.ts";

// A lattice: masses at the points origin + i spacing. The spacing may be negative.
export const ORIGIN: int = 0;
export const SPACING: int = 1;
/** 1 or -1 in turn: the way that the next lattice is moved by a quarter step. */
export const PARITY: int = 2;
/** The log density of the observation that made the lattice. */
export const LOG_DENSITY: int = 3;
export const MEAN_SCALE: int = 4;
/** An estimate of the share of mass that is beyond the edges or between the points. */
export const ERROR: int = 5;
export const MASSES: int = 6;

// A Student t density: peak / (1 + (x / width)^2)^power.
export const PEAK: int = 0;
export const WIDTH: int = 1;
export const POWER: int = 2;

// The design: the observation is (1 + slope x)^degree + floor, times noise whose density starts the list.
export const SLOPE: int = 3;
export const DEGREE: int = 4;
export const FLOOR: int = 5;
export const MAX_SPACING: int = 6;
/** A point with a smaller mass is left out. */
export const NEGLIGIBLE: int = 7;

/** The most points on a lattice. */
export const MAX_POINTS: int = 8192;
