// One date, taken apart. Which part is the day may be a matter for the whole column.
import type { Cell, DateOrder } from "./types.ts";

export interface DateParts {
  /** The three numbers as they stand. */
  readonly fields: readonly [number, number, number];
  /** The order of the fields, if the spelling shows it. */
  readonly order: DateOrder | undefined;
  readonly hasShortYear: boolean;
  /** Nobody writes the month first with dots, and a month's name shows its place. */
  readonly isMonthInMiddle: boolean;
  /** The time and the offset as ISO writes them after the day, or nothing. */
  readonly clock: string;
}

const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "pl", "ru", "tr"];
const MAX_LENGTH = 80;
const CLOCK =
  /(?:^|T|,? +|_)(\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(?:(Z|UTC|GMT)?([+-]\d\d)?:?(\d\d)?)$/i;
const COMPACT = /^((?:1[6-9]|2[01])\d\d)([01]\d)([0-3]\d)(?:[T _-]?(\d\d)(\d\d)(\d\d)?(Z)?)?$/;
const NUMERIC = /^(\d{1,4})(?:([-./ ]) ?(\d\d?)\2 ?|[年년] ?(\d\d?)[月월] ?)(\d{1,4})[.日일]?$/;
const YEAR_AND_MONTH = /^(1[6-9]\d\d|2[01]\d\d)[-/M]?(0[1-9]|1[0-2])$|^(0?[1-9]|1[0-2])[-/](\d{4})$/;
/** A zone's name, such as EST, does not fix an offset, so the time stands as it is written. */
const ZONE_NAME = /(?<=:\d\d(?: ?[AP]M)?) (?!GMT)[A-Z]{1,3}T$/;

/** Times without a colon, at the end of a text: 07-PM, 16.00.00, 16h00. */
const OTHER_CLOCK =
  /(?<=^|\d[T_ ]|\d,? +)(\d\d?)(?:([.h-])([0-5]\d)(?:\2([0-5]\d(?:[.,]\d+)?))?(?:[ -]?([ap]m))?|[ -]?([ap]m))$/i;

let calendar: { months: Map<string, number>; weekdays: Set<string> } | undefined;

function fold(word: string): string {
  return word
    .normalize("NFD")
    .replace(/[^\p{L}]/gu, "")
    .toLowerCase();
}

/** The names of months and weekdays, from the platform's own calendars. English wins where two languages differ. */
function namesOfCalendar(): NonNullable<typeof calendar> {
  if (calendar) return calendar;
  const months = new Map([
    ["sept", 9],
    ["mrz", 3],
    ["maerz", 3],
  ]);
  const weekdays = new Set(["tues", "thur", "thurs"]);
  for (const language of LANGUAGES.toReversed()) {
    for (const style of ["long", "short"] as const) {
      for (const context of [{}, { day: "numeric", weekday: style }] as const) {
        const format = new Intl.DateTimeFormat(language, { month: style, ...context, timeZone: "UTC" });
        for (let k = 0; k < 12; k++) {
          for (const { type, value } of format.formatToParts(Date.UTC(2001, k))) {
            if (type === "month" && fold(value) !== "") months.set(fold(value), k + 1);
            if (type === "weekday") for (const word of value.split("-")) weekdays.add(fold(word));
          }
        }
      }
    }
  }
  calendar = { months, weekdays };
  return calendar;
}

function clockOf(match: RegExpExecArray): string {
  const [, hours, minutes, seconds, fraction = "", half, zone, offsetHours, offsetMinutes = "00"] = match;
  const hour =
    half && Number(hours) <= 12 ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  const offset = offsetHours ? `${offsetHours}:${offsetMinutes}` : zone ? "Z" : "";
  return `T${String(hour).padStart(2, "0")}:${minutes}${seconds ? `:${seconds}${fraction.replace(",", ".")}` : ""}${offset}`;
}

/** A date such as 2 Jan 2020, Thursday, January 2nd, 2020, 02-Jan-20 or Jan-20. */
function withMonthName(text: string, clock: string): DateParts | undefined {
  const numbers: string[] = text.match(/\d+/g) ?? [];
  const words = (text.match(/\p{L}{3,}/gu) ?? []).map(fold);
  if (numbers.length === 0 || numbers.length > 2 || words.length === 0 || words.length > 3) return undefined;
  // A weekday comes first, and may be spelt like a month.
  const { months, weekdays } = namesOfCalendar();
  const month = months.get(words.pop() as string);
  const [first, second = ""] = numbers;
  const isYearFirst = first.length === 4 || (first.length === 2 && second.length === 1);
  const [day, year] = numbers.length === 1 ? ["1", first] : isYearFirst ? [second, first] : [first, second];
  const hasShortYear = year.length === 2 && (numbers.length === 2 || /^\p{L}+[-']\d\d$/u.test(text));
  if (
    month === undefined ||
    !words.every((word) => weekdays.has(word)) ||
    day.length > 2 ||
    (year.length !== 4 && !hasShortYear)
  )
    return undefined;
  const isAmbiguous = hasShortYear && !isYearFirst && /^\d\d\W*\p{L}/u.test(text);
  const fields = isAmbiguous
    ? ([Number(day), month, Number(year)] as const)
    : ([Number(year), month, Number(day)] as const);
  return { fields, order: isAmbiguous ? undefined : "ymd", hasShortYear, isMonthInMiddle: true, clock };
}

function withColons(text: string): string {
  return text.replace(OTHER_CLOCK, (_, hours, _mark, minutes = "00", seconds, half, halfAlone) =>
    [`${hours}:${minutes}${seconds ? `:${seconds}` : ""}`, half ?? halfAlone ?? []].flat().join(" "),
  );
}

/** A time of day alone, written with colons. Undefined if the cell is none, or if it could be a price such as 16.30. */
export function asClock(cell: Cell): string | undefined {
  const text = String(cell);
  if (text.length > MAX_LENGTH || /^\d+[.-]\d+$/.test(text)) return undefined;
  const clock = text.includes(":") ? text : withColons(text);
  return CLOCK.exec(clock)?.index === 0 ? clock : undefined;
}

export function splitDate(cell: Cell | undefined): DateParts | undefined {
  const text = String(cell ?? "");
  // Most cells that are no dates are numbers.
  if (text.length > MAX_LENGTH || /^-?\d*\.\d*$/.test(text)) return undefined;
  return (
    splitSpelled(text) ??
    (text.includes(":") || !/\d,?[T_ ]+\d/.test(text) ? undefined : splitSpelled(withColons(text)))
  );
}

function splitSpelled(cell: string): DateParts | undefined {
  const whole = cell.replace(ZONE_NAME, "");
  const time = whole.includes(":") ? CLOCK.exec(whole) : null;
  const [text, clock] = time ? [whole.slice(0, time.index), clockOf(time)] : [whole, ""];
  const fixed = (fields: string[], ownClock: string = clock): DateParts => ({
    fields: [Number(fields[0]), Number(fields[1]), Number(fields[2] ?? 1)],
    order: "ymd",
    hasShortYear: false,
    isMonthInMiddle: false,
    clock: ownClock,
  });
  const numeric = NUMERIC.exec(text.replace(/^\p{L}{2,10}\.?,? +(?=\d+[-./])/u, ""));
  if (numeric) {
    const [first, middle, last] = [numeric[1], numeric[3] ?? numeric[4], numeric[5]];
    if (first.length === 4) return last.length <= 2 ? fixed([first, middle, last]) : undefined;
    if (first.length === 2 && last.length === 1) return { ...fixed([first, middle, last]), hasShortYear: true };
    if (first.length > 2 || (last.length !== 2 && last.length !== 4)) return undefined;
    return {
      fields: [Number(first), Number(middle), Number(last)],
      order: undefined,
      hasShortYear: last.length === 2,
      isMonthInMiddle: numeric[2] === ".",
      clock,
    };
  }
  const compact = COMPACT.exec(text);
  if (compact) {
    const [hours, minutes, seconds, zone = ""] = compact.slice(4);
    return fixed(compact.slice(1), hours ? `T${hours}:${minutes}${seconds ? `:${seconds}` : ""}${zone}` : clock);
  }
  const monthly = YEAR_AND_MONTH.exec(text);
  return monthly ? fixed(monthly[1] ? monthly.slice(1, 3) : [monthly[4], monthly[3]]) : withMonthName(text, clock);
}

/** Whether a cell is spelt like a date, and not like a number as well. */
export function looksLikeDate(cell: Cell | undefined): boolean {
  return (
    typeof cell === "string" &&
    (/^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?$/.test(cell) || (/\D/.test(cell) && splitDate(cell) !== undefined))
  );
}

/** A spreadsheet's count of days, from 1927 to 2173. */
export function isDayNumber(cell: Cell): boolean {
  return /^\d{5}(\.\d+)?$/.test(String(cell));
}
