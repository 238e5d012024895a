// Colours and line numbers behind a plain text area, which keeps the browser's own editing and undo.

import { html } from './dom.js';

/** A longer query is shown without colours, so that typing stays quick. */
const MAX_COLOURED_LENGTH = 50000;

const TOKENS = new RegExp([
  /(?<string>"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?)/,
  /(?<iri><[^\s<>"]*>|[\p{L}\d_-]*:[\p{L}\d_%-]*)/u,
  /(?<comment>#.*)/,
  /(?<variable>[?$][\p{L}\d_]+)/u,
  /(?<keyword>\p{L}[\p{L}\d_]*)/u,
  /[\d_-]+|[^]/,
].map(pattern => pattern.source).join('|'), 'gu');

/** @param {string} line */
function colouredLine(line) {
  const tokens = [...line.matchAll(TOKENS)].map(token => {
    const kind = Object.entries(token.groups || {}).find(([, text]) => text);
    const text = new Text(token[0]); // Unescaped, so that it lies exactly under the text area's own.
    return kind ? html('span', { class: kind[0] }, [text]) : text;
  });
  return html('div', {}, tokens);
}

export class Editor {
  /**
   * @param {HTMLTextAreaElement} area
   * @param {HTMLElement} colours
   */
  constructor(area, colours) {
    this.area = area;
    this.colours = colours;
    area.addEventListener('input', () => this.paint());
    area.addEventListener('scroll', () => colours.scrollTo(area.scrollLeft, area.scrollTop));
  }

  paint() {
    const plain = this.area.classList.toggle('plain', this.area.value.length > MAX_COLOURED_LENGTH);
    this.colours.replaceChildren(...(plain ? [] : this.area.value.split('\n').map(colouredLine)));
    this.colours.scrollTo(this.area.scrollLeft, this.area.scrollTop);
  }

  /**
   * Marks the line that an error names, and puts the caret at its column.
   * @param {string} message
   */
  pointAt(message) {
    const place = /line (\d+), column (\d+)/.exec(message);
    if (!place) return;
    const line = Number(place[1]) - 1;
    const lines = this.area.value.split('\n');
    if (line >= lines.length) return;
    const before = [...lines.slice(0, line), [...lines[line]].slice(0, Number(place[2]) - 1).join('')].join('\n');
    this.area.setSelectionRange(before.length, before.length);
    this.area.focus();
    const shown = this.colours.children.item(line);
    if (shown) shown.classList.add('faulty');
  }
}
