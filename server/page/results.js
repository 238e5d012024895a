// The rows of an answer.

import { count, html, linkTo, numberCell, tableRow } from './dom.js';
import { PagedTable } from './pager.js';

/**
 * @typedef {import('./protocol.js').Term} Term
 * @typedef {import('./protocol.js').Row} Row
 */

const MAX_SHOWN_LENGTH = 2000;
const XSD = 'http://www.w3.org/2001/XMLSchema#';
/** Their values speak for themselves. */
const BARE_TYPES = /^http:\/\/www\.w3\.org\/2001\/XMLSchema#(integer|decimal|double|boolean)$/;

export class Results {
  /** @param {import('./protocol.js').Head} head */
  constructor(head) {
    this.head = head;
    /** @type {PagedTable<Row>} */
    this.table = new PagedTable(['', ...head.variables], (row, index) => this.rowOf(row, index));
    this.rows = this.table.items;
    /** Guessed rows come after these. */
    this.proven = 0;
    this.note = html('p', { class: 'faint' });
    this.elements = head.form === 'ask' ? [this.note] : [this.table.element, this.note];
  }

  /**
   * @param {Row[]} rows
   * @param {boolean} guessed
   */
  add(rows, guessed) {
    for (const row of rows) this.rows.push(row);
    if (!guessed) this.proven = this.rows.length;
    this.table.show();
  }

  /**
   * Returns whether there is an answer to save. An ASK that was stopped before its first solution has none.
   * @param {boolean} ranToItsEnd
   */
  finish(ranToItsEnd) {
    const hasAnswer = ranToItsEnd || this.rows.length > 0;
    if (this.head.form === 'ask') {
      if (hasAnswer) this.note.replaceWith(html('h2', {}, [String(this.rows.length > 0)]));
      else this.note.textContent = 'Unanswered: the query was stopped before it found a solution.';
    } else if (this.rows.length === 0) {
      this.note.textContent = ranToItsEnd ? 'No rows.' : 'The query was stopped before its first row.';
    }
    return hasAnswer;
  }

  /**
   * @param {Row} row
   * @param {number} index
   */
  rowOf(row, index) {
    const cells = row.map(term => html('span', {}, term ? this.spell(term) : []));
    const marks = index < this.proven ? undefined : { class: 'guessed', title: 'No fetched triple proves it' };
    return tableRow([numberCell(count(index + 1)), ...cells], marks);
  }

  /**
   * @param {Term} term
   * @returns {import('./dom.js').Child[]}
   */
  spell(term) {
    if (term.type === 'triple') {
      const { subject, predicate, object } = term.value;
      return ['<<( ', ...[subject, predicate, object].flatMap(inner => [...this.spell(inner), ' ']), ')>>'];
    }
    if (term.type === 'uri') return [linkTo(term.value, this.shorten(term.value))];
    if (term.type === 'bnode') return [`_:${term.value}`];
    if (BARE_TYPES.test(term.datatype || '') && /^[\w.+-]{1,40}$/.test(term.value)) {
      return [html('span', { title: this.shorten(String(term.datatype)) }, [term.value])];
    }
    const text = term.value.length > MAX_SHOWN_LENGTH ? `${term.value.slice(0, MAX_SHOWN_LENGTH)}…` : term.value;
    const language = term['xml:lang'] && `@${term['xml:lang']}${term['its:dir'] ? `--${term['its:dir']}` : ''}`;
    const tag = term.datatype ? `^^${this.shorten(term.datatype)}` : language;
    return [html('bdi', term['its:dir'] ? { dir: term['its:dir'] } : {}, [text]),
      tag ? html('span', { class: 'faint' }, [` ${tag}`]) : ''];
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
