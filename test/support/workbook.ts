import { strToU8, zipSync } from "fflate";

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

export const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
export const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
export const row = (...cells) => `<row>${cells.join("")}</row>`;
/** The styles that `workbookOf` defines. */
export const STYLE = { date: 1, time: 2, ownDate: 3, percent: 4, money: 5 };
export const serialOf = (iso) => Date.parse(iso) / 864e5 + 25_569;

/** A workbook written by hand, for what no writer of workbooks produces. A sheet that is null is a chart. */
export function workbookOf(sheets, { properties = "", strings = "" } = {}) {
  const all = Object.entries(sheets);
  const kindOf = (rows) => (rows === null ? "chartsheet" : "worksheet");
  const links = all.map(
    ([, rows], k) => `<Relationship Id="r${k}" Type="${RELATIONS}/${kindOf(rows)}" Target="/xl/sheets/${k}.xml"/>`,
  );
  const parts = {
    "xl/workbook.xml": `<x:workbook>${properties}<x:sheets>${all.map(([name], k) => `<x:sheet name="${name}" r:id="r${k}"/>`).join("")}</x:sheets></x:workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-407]d\\. mmm yy"/>
      <numFmt numFmtId="165" formatCode="#,##0.00 &quot;USD&quot;;[Red]-0.00"/></numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs>${[0, 14, 21, 164, 10, 165].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      all.map(([, rows], k) => [
        `xl/sheets/${k}.xml`,
        rows === null ? "<chartsheet/>" : `<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), { level: 1 });
}
