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
    },
    close(tag) {
      if (tag === within) isWithin = false;
    },
  });
  return found;
}
