// The rows of an answer: all are kept, and a page more is shown on request.

import { count, html, linkTo } from './dom.js';

/** @typedef {import('./protocol.js').Term} Term */

const PAGE_ROWS = 500;
const MAX_SHOWN_LENGTH = 2000;
const XSD = 'http://www.w3.org/2001/XMLSchema#';

export class Results {
  /**
   * @param {HTMLElement} panel
   * @param {import('./protocol.js').Head} head
   */
  constructor(panel, head) {
    this.head = head;
    /** @type {import('./protocol.js').Row[]} */
    this.rows = [];
    /** Guessed rows come after these. */
    this.proven = 0;
    this.allowed = PAGE_ROWS;
    this.body = html('tbody');
    this.more = html('button', { id: 'more', hidden: '' });
    this.more.addEventListener('click', () => {
      this.allowed += PAGE_ROWS;
      this.show();
    });
    this.note = html('p', { class: 'faint' });
    const names = html('tr', {}, ['', ...head.variables].map(name => html('th', {}, [name])));
    const table = head.form === 'ask' ? '' : html('table', {}, [html('thead', {}, [names]), this.body]);
    panel.replaceChildren(table, this.note, this.more);
  }

  /**
   * @param {import('./protocol.js').Row[]} rows
   * @param {boolean} guessed
   */
  add(rows, guessed) {
    for (const row of rows) this.rows.push(row);
    if (!guessed) this.proven = this.rows.length;
    this.show();
  }

  finish() {
    if (this.head.form === 'ask') this.note.replaceWith(html('h2', {}, [String(this.rows.length > 0)]));
    else if (this.rows.length === 0) this.note.textContent = 'No rows.';
  }

  show() {
    const end = Math.min(this.allowed, this.rows.length);
    for (let index = this.body.children.length; index < end; ++index) {
      const cells = this.rows[index].map(term => html('td', {}, this.spell(term)));
      this.body.append(html('tr', index < this.proven ? {} : { class: 'guessed', title: 'No fetched triple proves it' },
        [html('td', { class: 'faint' }, [count(index + 1)]), ...cells]));
    }
    this.more.hidden = end === this.rows.length;
    this.more.textContent = `Show more of the other ${count(this.rows.length - end)}`;
  }

  /** @param {Term | null} term */
  spell(term) {
    if (!term) return [];
    if (term.type === 'uri') return [linkTo(term.value, this.shorten(term.value))];
    if (term.type === 'bnode') return [`_:${term.value}`];
    const text = term.value.length > MAX_SHOWN_LENGTH ? `${term.value.slice(0, MAX_SHOWN_LENGTH)}…` : term.value;
    const tag = term.datatype ? `^^${this.shorten(term.datatype)}` : term['xml:lang'] && `@${term['xml:lang']}`;
    return [html('bdi', {}, [text]), tag ? html('span', { class: 'faint' }, [` ${tag}`]) : ''];
  }

  /** @param {string} iri */
  shorten(iri) {
    for (const [prefix, namespace] of [...this.head.prefixes, ['xsd', XSD]]) {
      const local = iri.slice(namespace.length);
      if (iri.startsWith(namespace) && !/[/#?]/.test(local)) return `${prefix}:${local}`;
    }
    return iri;
  }
}
