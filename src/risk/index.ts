/**
 * The risk of a position or a book, in money.
 *
 * @module ratvol/risk
 */
export { readAmounts } from "./amounts.ts";
export { bookOf } from "./book.ts";
export { risk, riskAsync } from "./risk.ts";
export type {
  Book,
  BookLoss,
  BookOptions,
  BookRisk,
  CommonDates,
  Contribution,
  Loss,
  NamedAmount,
  Position,
  PositionSeries,
  ReturnUnit,
  RiskOptions,
} from "./types.ts";
