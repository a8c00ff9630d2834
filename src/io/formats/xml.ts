// The XML of a workbook's parts, as a stream of tags.
import { Parser } from "saxen";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Tags are named without their prefix. */
export interface Visitor {
  open(tag: string, attributes: () => Attributes): void;
  close?(tag: string): void;
  text?(text: string): void;
}

/** A large part never stands in memory as one text. */
const SLICE = 1 << 23;
const MAX_TAGS = 200_000;

function unprefixed(tag: string): string {
  return tag.length < 3 ? tag : tag.slice(tag.indexOf(":") + 1);
}

export function damagedWorkbook(problem: string): Error {
  return new Error(`the workbook is damaged: ${problem}; open it and save it again, or save it as CSV`);
}

export function visitXml(bytes: Uint8Array, visitor: Visitor): void {
  const parser = new Parser()
    .on("openTag", (tag, attributes, decode) =>
      visitor.open(unprefixed(tag), () => {
        const found = attributes();
        for (const name in found) if (found[name].includes("&")) found[name] = decode(found[name]);
        return found;
      }),
    )
    .on("closeTag", (tag) => visitor.close?.(unprefixed(tag)))
    .on("text", (text, decode) => visitor.text?.(decode(text)))
    .on("cdata", (text) => visitor.text?.(text))
    .on("error", () => {
      throw damagedWorkbook("a part of it is not valid XML");
    });
  const decoder = new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8");
  for (let at = 0; at < bytes.length; at += SLICE)
    parser.write(decoder.decode(bytes.subarray(at, at + SLICE), { stream: at + SLICE < bytes.length }));
  parser.end();
}

/** The attributes of each tag with this name, or of each that lies `within` a tag with that one. */
export function tagsIn(bytes: Uint8Array, wanted: string, within?: string): Attributes[] {
  const found: Attributes[] = [];
  let isWithin = within === undefined;
  visitXml(bytes, {
    open(tag, attributes) {
      if (tag === within) isWithin = true;
      if (tag === wanted && isWithin) found.push(attributes());
      if (found.length > MAX_TAGS) throw damagedWorkbook("it has more sheets or styles than a spreadsheet allows");
    },
    close(tag) {
      if (tag === within) isWithin = false;
    },
  });
  return found;
}

/** How many tags with this name have an end tag, without parsing. The count stops above `most`. */
export function countTags(bytes: Uint8Array, name: string, most: number): number {
  const [first, last] = [name.charCodeAt(0), name.charCodeAt(name.length - 1)];
  let count = 0;
  for (let at = name.length + 1; at < bytes.length && count <= most; at++) {
    if (bytes[at] !== 0x3e || bytes[at - 1] !== last || bytes[at - name.length] !== first) continue;
    // A slash, or the colon of a prefix.
    if (bytes[at - name.length - 1] === 0x2f || bytes[at - name.length - 1] === 0x3a) count++;
  }
  return count;
}
