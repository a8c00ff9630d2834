// HTML in which all text is escaped, unless it is marked as markup.

export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join("");
  if (content === false || content === null || content === undefined) return "";
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((text, part, k) => text + render(contents[k - 1]) + part));
}

/** The first row is the header, and the first cell of each other row names it. On a phone it scrolls, by keyboard too. */
export function table(caption: string, [header, ...rows]: readonly (readonly string[])[]): Markup {
  const row = ([name, ...cells]: readonly string[]): Markup =>
    html`<tr><th scope="row">${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`;
  return html`<p class="caption">${caption}</p>
<div class="table" role="region" aria-label="${caption}" tabindex="0"><table>
<thead><tr>${header.map((cell) => html`<th scope="col">${cell}</th>`)}</tr></thead>
<tbody>${rows.map(row)}</tbody>
</table></div>`;
}
