export type DateOrder = "dmy" | "mdy" | "ymd";
export type DecimalMark = "point" | "comma";

/** What a file leaves open, and what to keep of it. */
export interface ReadOptions {
  /** Take the column as returns, as it stands. */
  readonly returns?: boolean | undefined;
  /** The column's name, or its number from 1. With a column of tickers: a ticker, or both, as in "AAPL Open". */
  readonly column?: string | undefined;
  /** The column of dates, by name or number, if it is not found. */
  readonly dateColumn?: string | undefined;
  /** A column with a realized measure: a deviation in the unit of the returns. Default: the bars' Garman-Klass deviation. */
  readonly realizedColumn?: string | undefined;
  /** The first day to keep, as YYYY-MM-DD. */
  readonly from?: string | undefined;
  /** The last day to keep, as YYYY-MM-DD. */
  readonly to?: string | undefined;
  /** Skip rows whose date or value cannot be used, instead of refusing the file. */
  readonly skipInvalid?: boolean | undefined;
  /** Leave out up to five prices that jump away and come back, and divide out a change of unit by 100 or 1,000. */
  readonly repair?: boolean | undefined;
  /** The order of day, month and year in dates such as 01/02/2020, where the whole column leaves that open. */
  readonly dateOrder?: DateOrder | undefined;
  /** The decimal mark of numbers such as 1,234, where the whole file leaves that open. */
  readonly decimal?: DecimalMark | undefined;
  /** The encoding of non-Unicode text, such as "windows-1251". Default: found from the names, or "windows-1252". */
  readonly encoding?: string | undefined;
  /** The name of a workbook's sheet, or of a file in a zip archive. */
  readonly sheet?: string | undefined;
}

/** The returns from one column of a file, with what the reader learned of them. */
export interface Series {
  /** The returns, oldest first. NaN is a missing return. */
  readonly returns: number[];
  /** "%" if the returns were made from prices. */
  readonly unit: "%" | undefined;
  /** The ISO date of each return, if the file has dates. */
  readonly dates: string[] | undefined;
  /** The ISO date of the first price, at which the first return begins. */
  readonly startDate?: string;
  /** Where in the file each return ends, counted from 1 in `lineName`s. */
  readonly lines: number[];
  /** What `lines` counts: lines of text, a workbook's rows, or the items of JSON. */
  readonly lineName: Sheet["lineName"];
  /** The name of the column, or the ticker. */
  readonly column: string;
  /** How many of the returns are NaN. */
  readonly missing: number;
  /** Rows without a usable price or date. The next return spans them. */
  readonly skippedRows: number;
  /** The number of periods in a year, such as 252 for daily dates, if the dates show it. */
  readonly periodsPerYear: number | undefined;
  /** What looks wrong in the file, and what the reader guessed, mended or left out. */
  readonly warnings: string[];
  /** The realized measure of each return's period, in the returns' unit. NaN where missing; absent if all would be. */
  readonly realized?: number[];
  /** Which columns gave `realized`, and how many rows gave none. */
  readonly realizedNote?: string;
}

/** One of a file's columns, with its series or the reason why it has none. */
export type ColumnResult = {
  /** The name of the column, or the ticker. */
  readonly column: string;
  /** On the first result alone: what concerns the whole file, such as the columns that were left out. */
  readonly notes?: string[];
} & PromiseSettledResult<Series>;

/** Text, trimmed, or a number that a workbook or JSON gave as one. */
export type Cell = string | number;

export interface Row {
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** All the rows of a file, before anything is known about them. */
export interface Sheet {
  readonly rows: readonly Row[];
  readonly lineName: "line" | "row" | "item";
  /** What was guessed or left out on the way here. */
  readonly warnings: readonly string[];
}

/** Where the dates of a table stand. */
export interface DateSource {
  /** The columns of a date. The first is the one with the day, or else with the year. */
  readonly columns: readonly number[];
  readonly cellOf: (row: Row) => Cell;
}
