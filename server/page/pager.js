// A table of any length, shown a page at a time.

import { count, html } from './dom.js';

const PAGE_ROWS = 500;

/** @template T */
export class PagedTable {
  /**
   * @param {string[]} columns
   * @param {(item: T, index: number) => HTMLElement} rowOf
   */
  constructor(columns, rowOf) {
    /** @type {T[]} Call `show` after adding to its end, and `turnTo` after any other change. */
    this.items = [];
    this.rowOf = rowOf;
    /** The index of the first row shown. */
    this.first = 0;
    this.body = html('tbody');
    this.from = /** @type {HTMLInputElement} */ (
      html('input', { class: 'from', inputmode: 'numeric', value: 1, 'aria-label': 'First row shown' }));
    this.from.addEventListener('change', () => this.turnTo(Number(this.from.value.replace(/\D/g, '')) - 1));
    this.range = html('span');
    this.back = [this.button('First', () => 0), this.button('Previous', () => this.first - PAGE_ROWS)];
    this.onward = [this.button('Next', () => this.first + PAGE_ROWS),
      this.button('Last', () => Math.floor((this.items.length - 1) / PAGE_ROWS) * PAGE_ROWS)];
    this.pager = html('nav', { class: 'pager', hidden: '' }, [html('span', {}, ['Rows ', this.from, this.range]),
      html('span', { class: 'buttons' }, [...this.back, ...this.onward])]);
    const names = html('tr', {}, columns.map(name => html('th', {}, [name])));
    this.table = html('table', { hidden: '' }, [html('thead', {}, [names]), this.body]);
    this.element = html('div', {}, [this.pager, html('div', { class: 'scrolls' }, [this.table])]);
  }

  /**
   * @param {string} name
   * @param {() => number} target
   */
  button(name, target) {
    const button = html('button', { class: name.toLowerCase() }, [name]);
    button.addEventListener('click', () => this.turnTo(target()));
    return button;
  }

  /** @param {number} first */
  turnTo(first) {
    this.first = Math.max(0, Math.min(first, this.items.length - 1));
    this.from.value = count(this.first + 1);
    this.body.replaceChildren();
    this.show();
  }

  show() {
    const end = Math.min(this.first + PAGE_ROWS, this.items.length);
    for (let index = this.first + this.body.children.length; index < end; ++index) {
      this.body.append(this.rowOf(this.items[index], index));
    }
    this.table.hidden = this.items.length === 0;
    this.pager.hidden = this.items.length <= PAGE_ROWS;
    this.range.textContent = ` to ${count(end)} of ${count(this.items.length)}`;
    for (const button of this.back) button.toggleAttribute('disabled', this.first === 0);
    for (const button of this.onward) button.toggleAttribute('disabled', end === this.items.length);
  }
}
