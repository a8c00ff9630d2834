// The flags that say how to read a file.
import { Option } from "commander";
import { DATE_ORDERS } from "../io/dates.ts";
import { printWarnings } from "./output.ts";

function lastColumn(name: string, earlier: string | undefined): string {
  if (earlier !== undefined && earlier !== name)
    printWarnings([
      `Only the last --column is read, so "${earlier}" is not. For several, use --all-columns, or in a book --position NAME=AMOUNT,NAME=AMOUNT.`,
    ]);
  return name;
}

export function inputFlags(): Option[] {
  return [
    new Option("--returns", "the column holds returns, not prices"),
    new Option(
      "--column <name>",
      "the column or the ticker to read (default: adjusted close, close, price, or the only numeric one)",
    ).argParser(lastColumn),
    new Option("--date-column <name>", "the column of dates, if it is not found"),
    new Option(
      "--realized-column <name>",
      "a realized deviation, in the returns' unit (default: Garman-Klass, from open, high, low and close)",
    ),
    new Option("--date-order <order>", "for dates such as 01/02/2020, if the file leaves it open").choices(DATE_ORDERS),
    new Option("--decimal <mark>", "for numbers such as 1,234, if the file leaves it open").choices(["point", "comma"]),
    new Option("--encoding <name>", "the code page of a file that is not Unicode (default: found from its names)"),
    new Option("--sheet <name>", "the sheet of a workbook, or the file in a zip archive"),
    new Option("--skip-invalid", "leave out rows with a bad date or value, instead of refusing the file"),
    new Option("--repair", "leave out prices that jump away and back, and divide out a change of unit"),
    new Option("--from <date>", "first day to keep, YYYY-MM-DD"),
    new Option("--to <date>", "last day to keep, YYYY-MM-DD"),
  ].map((option) => option.helpGroup("Input:"));
}
