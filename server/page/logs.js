// The warnings and the trace of a run.

import { count, html, linkTo, numberCell, tableRow } from './dom.js';
import { PagedTable } from './pager.js';

/**
 * @typedef {import('./protocol.js').Warning} Warning
 * @typedef {import('./protocol.js').TraceEntry} TraceEntry
 */

/** Lists first the warnings that make the answer incomplete. */
export class Warnings {
  constructor() {
    /** @type {PagedTable<Warning>} */
    this.table = new PagedTable(['Where', 'What happened'], ({ url, message, incomplete }) => tableRow([linkTo(url),
      html('span', {}, [message, incomplete ? html('strong', { class: 'short' }, [' (may cost rows)']) : ''])]));
    this.serious = 0;
  }

  /** @param {Warning} warning */
  add(warning) {
    const { table } = this;
    const index = warning.incomplete ? this.serious++ : table.items.length;
    table.items.splice(index, 0, warning);
    if (index + 1 < table.items.length) table.turnTo(table.first);
    else table.show();
  }
}

/** @param {TraceEntry} entry */
function traceRow({ url, query, status, outcome, started, seconds, bytes, triples, led_by: cause }) {
  const request = html('div', {},
    [linkTo(url), html('div', { class: 'faint' }, [outcome]), query ? html('pre', {}, [query]) : '']);
  const [start, ...figures] = [started.toFixed(2), String(status || ''),
    count(Math.round(1000 * seconds)), count(bytes), count(triples)].map(numberCell);
  return tableRow([start, request, ...figures, cause]);
}

/** @returns {PagedTable<TraceEntry>} */
export const traceTable = () => (
  new PagedTable(['At (s)', 'Request', 'Status', 'Took (ms)', 'Bytes', 'Triples kept', 'Led to by'], traceRow));
