// The reader's options, and their checks.
import { checkChoice, checkKeys, checkText } from "../checks.ts";
import { quoted } from "../format.ts";
import { DATE_ORDERS, readIsoDay } from "./dates.ts";
import { decoderFor } from "./formats/decode.ts";
import type { ReadOptions } from "./types.ts";

const TEXTS = ["column", "dateColumn", "realizedColumn", "from", "to", "encoding", "sheet"] as const;
const SWITCHES = ["returns", "skipInvalid", "repair"] as const;
export const READ_KEYS = [...TEXTS, ...SWITCHES, "dateOrder", "decimal"] as const;

export function checkReadOptions(options: ReadOptions): void {
  checkKeys("the reader's options", options, READ_KEYS);
  for (const name of TEXTS) checkText(name, options[name] ?? "");
  for (const name of SWITCHES) checkChoice(name, options[name] ?? false, [true, false]);
  checkChoice("dateOrder", options.dateOrder ?? "dmy", DATE_ORDERS);
  checkChoice("decimal", options.decimal ?? "point", ["point", "comma"]);
  const { from, to, encoding } = options;
  if (encoding !== undefined) decoderFor(encoding);
  if (options.repair && options.returns) throw new Error("--repair mends prices, so it cannot go with --returns");
  for (const name of ["from", "to"] as const) {
    const day = options[name];
    if (day !== undefined && !readIsoDay(day))
      throw new Error(`--${name} must be a date written YYYY-MM-DD, but it is ${quoted(day)}`);
  }
  if (from !== undefined && to !== undefined && from > to) throw new Error(`--from ${from} is after --to ${to}`);
}
