// Saves the rows that the page has received. Asking the daemon again could give other rows: the web changes, pruning is
// random, and the query may have been cancelled.

import { html } from './dom.js';

/**
 * @typedef {import('./protocol.js').Term} Term
 * @typedef {{head: import('./protocol.js').Head, rows: import('./protocol.js').Row[]}} Answer
 * @typedef {{extension: string, type: string, write: (answer: Answer) => string[]}} Format
 */

/** @param {Term | null} term */
function asNTriples(term) {
  if (!term) return '';
  if (term.type === 'uri') return `<${term.value}>`;
  if (term.type === 'bnode') return `_:${term.value}`;
  // Every escape of JSON is one of N-Triples too.
  const text = JSON.stringify(term.value);
  if (term['xml:lang']) return `${text}@${term['xml:lang']}`;
  return term.datatype ? `${text}^^<${term.datatype}>` : text;
}

/** @param {Term | null} term */
function asCsv(term) {
  if (!term) return '';
  const text = term.type === 'bnode' ? `_:${term.value}` : term.value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** @param {Answer} answer */
function asJson({ head, rows }) {
  if (head.form === 'ask') return { head: {}, boolean: rows.length > 0 };
  const bindings = rows.map(row => Object.fromEntries(
    head.variables.map((name, column) => [name, row[column]]).filter(([, term]) => term)));
  return { head: { vars: head.variables }, results: { bindings } };
}

/** @type {Record<string, Format>} */
const FORMATS = {
  CSV: {
    extension: 'csv',
    type: 'text/csv',
    write: ({ head, rows }) => [head.variables, ...rows.map(row => row.map(asCsv))]
      .map(cells => `${cells.join(',')}\r\n`),
  },
  TSV: {
    extension: 'tsv',
    type: 'text/tab-separated-values',
    write: ({ head, rows }) => [head.variables.map(name => `?${name}`), ...rows.map(row => row.map(asNTriples))]
      .map(cells => `${cells.join('\t')}\n`),
  },
  JSON: {
    extension: 'json',
    type: 'application/sparql-results+json',
    write: answer => [JSON.stringify(asJson(answer))],
  },
  'N-Triples': {
    extension: 'nt',
    type: 'application/n-triples',
    write: ({ rows }) => rows.map(row => `${row.map(asNTriples).join(' ')} .\n`),
  },
};

/** @param {import('./protocol.js').Head} head */
export function formatsFor({ form }) {
  if (form === 'select') return ['CSV', 'TSV', 'JSON'];
  return form === 'ask' ? ['JSON'] : ['N-Triples'];
}

/**
 * @param {Answer} answer
 * @param {string} formatName
 * @param {boolean} complete The file's name tells if it is not.
 */
export function download(answer, formatName, complete) {
  const { extension, type, write } = FORMATS[formatName];
  const href = URL.createObjectURL(new Blob(write(answer), { type }));
  html('a', { href, download: `results${complete ? '' : '-incomplete'}.${extension}` }).click();
  URL.revokeObjectURL(href);
}
