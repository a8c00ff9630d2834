import type { AnalysisOptions } from "../analysis/plan.ts";
import type { Fit } from "../estimate/types.ts";
import type { HorizonOptions, Risk } from "../forecast/types.ts";
import type { Series } from "../io/types.ts";
import type { SvModel } from "../model/model.ts";
import type { Progress } from "../pausing.ts";

export const RETURN_UNITS = ["percent", "fraction", "log-percent", "log-fraction"] as const;

/** How a rise from 100 to 110 is written: as 10, 0.1, 9.53 or 0.0953. */
export type ReturnUnit = (typeof RETURN_UNITS)[number];

/** A series from `readSeries`, or as much of one as is known. A `unit` of "%" means log returns in percent. */
export type PositionSeries = {
  /** The returns, oldest first. NaN is a missing return. */
  readonly returns: ArrayLike<number>;
} & {
  readonly [Key in Exclude<keyof Series, "returns">]?: Readonly<Series[Key]> | undefined;
};

/** An amount of money under a name. */
export interface NamedAmount {
  /** The position's name. */
  readonly name: string;
  /** Today's value, negative for a short. All the amounts of a book are in one currency. */
  readonly amount: number;
}

/** An amount of money that is held in one series. */
export interface Position {
  /** The position's name. Default: "position 1", and so on. */
  readonly name?: string | undefined;
  /** Today's value, negative for a short. All the amounts of a book are in one currency. */
  readonly amount: number;
  /** The returns of what is held. */
  readonly series: PositionSeries;
}

/** How positions make a book. */
export interface BookOptions {
  /** The unit of every series that was not made from prices. Default: "percent", or "fraction" if they are that small. */
  readonly returnUnit?: ReturnUnit | undefined;
}

/** How the dates of a book's series meet. */
export interface CommonDates {
  /** The number of dates that every series has. */
  readonly shared: number;
  /** The number of dates that only some have. A move on such a date, between two shared ones, counts at the next. */
  readonly dropped: number;
  /** The last shared date. */
  readonly last: string;
  /** The last date of any series. */
  readonly newest: string;
}

/** Positions as one series: the simple return in percent of the gross value, with today's amounts on every past date. */
export interface Book extends Series {
  /** The sum of the amounts' sizes. */
  readonly gross: number;
  /** The positions, each with its share of the book's recent variance. A hedge's share is negative. */
  readonly positions: (NamedAmount & {
    /** The position's share of the book's recent variance. The shares add up to 1. */
    readonly share: number;
  })[];
  /** How the series' dates meet. Null for a single series without dates. */
  readonly commonDates: CommonDates | null;
  /** What was assumed of the series. */
  readonly notes: string[];
}

/** The options of a book, of a fit and of a forecast. The `preset` is "auto" unless it is given. */
export interface RiskOptions
  extends BookOptions,
    Omit<AnalysisOptions, "band" | "maxOrder" | "exact" | "level" | "seed" | "remarks">,
    Omit<HorizonOptions, "band"> {
  /** An earlier fit of this book's returns, which is used instead of a new one. */
  readonly fit?: Fit | undefined;
  /**
   * Called often while the work runs.
   * @param progress The stage of the work, and how far it has come.
   */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Once the signal is aborted, the work throws its reason. */
  readonly signal?: AbortSignal | undefined;
}

/** A position with its part in the value at risk. */
export interface Contribution extends NamedAmount {
  /** The component value at risk, in money, and negative for a hedge. The contributions add up to the book's. */
  readonly contribution: number;
}

/** The loss over a horizon. Losses are positive, and an expected shortfall that does not exist is Infinity. */
export interface Loss extends Risk {
  /** The probability of a loss beyond the value at risk. */
  readonly level: number;
  /** The number of returns that are summed. */
  readonly horizon: number;
  /** The Monte Carlo standard errors. Null unless the figures are simulated. */
  readonly standardErrors: Risk | null;
  /** The factor by which both figures have been multiplied; 1 without calibration. */
  readonly calibrationFactor: number;
}

/** A book's loss, in money. */
export interface BookLoss extends Loss, Pick<Book, "gross" | "commonDates"> {
  /** The positions, in the order in which they were given. */
  readonly positions: Contribution[];
}

/** A book's loss in money, with the model behind it. */
export interface BookRisk extends BookLoss {
  /** The model of the book's return, in percent of its gross value. */
  readonly model: SvModel;
  /** The fit behind the model. Null if the model was given. */
  readonly fit: Fit | null;
  /** What the analysis assumed or chose. */
  readonly notes: string[];
  /** Sentences that say what may be wrong. They are worth showing. */
  readonly warnings: string[];
}
