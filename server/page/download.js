// Saves the rows that the page has received. Asking the daemon again could give other rows: the web changes, pruning is
// random, and the query may have been cancelled.

import { html, visible } from './dom.js';

/**
 * @typedef {import('./protocol.js').Term} Term
 * @typedef {{head: import('./protocol.js').Head, rows: import('./protocol.js').Row[], proven: number}} Answer
 * @typedef {{extension: string, type: string, write: (answer: Answer, caveat: string) => string[]}} Format
 */

/**
 * A sign with which a spreadsheet starts a formula, where it may start a cell, unless just a number follows.
 * sparql/results/spreadsheet.hpp has the same rule, and its reasons.
 */
const FORMULA = new RegExp([
  /((?:^(?!""@)|[;\t\r\n])[ "]*)/,
  /(?![+-](?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?(?:$|[;\t\r\n"]))/,
  /([=+\-@])(?!"?$|[;\t\r\n])/,
].map(pattern => pattern.source).join(''), 'g');

/** @param {string} field */
const forSpreadsheet = field => visible(field.replace(FORMULA, "$1'$2"));

/** @param {string} iri */
const asIriRef = iri => (
  `<${iri.replace(/[^!-\uffff]|[<>"{}|^`\\]/g, c => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`)}>`);

/**
 * @param {Term | null} term
 * @returns {string}
 */
function asNTriples(term) {
  if (!term) return '';
  if (term.type === 'triple') {
    const { subject, predicate, object } = term.value;
    return `<<( ${[subject, predicate, object].map(asNTriples).join(' ')} )>>`;
  }
  if (term.type === 'uri') return visible(asIriRef(term.value));
  if (term.type === 'bnode') return `_:${term.value}`;
  // Every escape of JSON is one of N-Triples too.
  const text = visible(JSON.stringify(term.value));
  if (term['xml:lang']) return `${text}@${term['xml:lang']}${term['its:dir'] ? `--${term['its:dir']}` : ''}`;
  return term.datatype ? `${text}^^${visible(asIriRef(term.datatype))}` : text;
}

/** @param {string} text */
const inQuotes = text => `"${text.replaceAll('"', '""')}"`;

/**
 * CSV has only the text of a term. Within a triple term, that of a literal stands in quotes.
 * @param {Term} term
 * @returns {string}
 */
function asCsvText(term) {
  if (term.type !== 'triple') return term.type === 'bnode' ? `_:${term.value}` : term.value;
  const { subject, predicate, object } = term.value;
  const last = object.type === 'literal' ? inQuotes(object.value) : asCsvText(object);
  return `<<( ${asCsvText(subject)} ${asCsvText(predicate)} ${last} )>>`;
}

/** @type {(guard: (field: string) => string) => Format} */
function csv(guard) {
  const asField = (/** @type {Term | null} */ term) => {
    const text = guard(term ? asCsvText(term) : '');
    return /[",\r\n]/.test(text) ? inQuotes(text) : text;
  };
  return {
    extension: 'csv',
    type: 'text/csv',
    write: ({ head, rows }) => [head.variables, ...rows.map(row => row.map(asField))]
      .map(cells => `${cells.join(',')}\r\n`),
  };
}

/** @type {(guard: (field: string) => string) => Format} */
function tsv(guard) {
  return {
    extension: 'tsv',
    type: 'text/tab-separated-values',
    write: ({ head, rows }) => [head.variables.map(name => `?${name}`),
      ...rows.map(row => row.map(term => guard(asNTriples(term))))].map(cells => `${cells.join('\t')}\n`),
  };
}

/**
 * With the members "guessed" and "incomplete", as /sparql writes them.
 * @param {Answer} answer
 * @param {string} caveat
 */
function asJson({ head, rows, proven }, caveat) {
  const doubts = { guessed: rows.length - proven || undefined, incomplete: caveat || undefined };
  if (head.form === 'ask') return { head: {}, boolean: rows.length > 0, ...doubts };
  const bindings = rows.map(row => Object.fromEntries(
    head.variables.map((name, column) => [name, row[column]]).filter(([, term]) => term)));
  return { head: { vars: head.variables }, results: { bindings }, ...doubts };
}

/** @type {Record<string, Format>} */
const FORMATS = {
  CSV: csv(forSpreadsheet),
  TSV: tsv(forSpreadsheet),
  'CSV, exact (not for spreadsheets)': csv(field => field),
  'TSV, exact (not for spreadsheets)': tsv(field => field),
  JSON: {
    extension: 'json',
    type: 'application/sparql-results+json',
    write: (answer, caveat) => [visible(JSON.stringify(asJson(answer, caveat)))],
  },
  'N-Triples': {
    extension: 'nt',
    type: 'application/n-triples',
    write: ({ rows }, caveat) => [...rows.map(row => `${row.map(asNTriples).join(' ')} .\n`),
      caveat && `# Incomplete: ${visible(caveat.replace(/\s+/g, ' '))}\n`],
  },
};

/** @param {import('./protocol.js').Head} head */
export function formatsFor({ form }) {
  if (form === 'select') return Object.keys(FORMATS).filter(name => name !== 'N-Triples');
  return form === 'ask' ? ['JSON'] : ['N-Triples'];
}

/**
 * @param {string} name
 * @param {string} type
 * @param {BlobPart[]} pieces
 */
export function saveFile(name, type, pieces) {
  const href = URL.createObjectURL(new Blob(pieces, { type }));
  html('a', { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/**
 * @param {Answer} answer
 * @param {string} formatName
 * @param {string} caveat Why rows may be missing, if so. The file's name then tells that too.
 */
export function download(answer, formatName, caveat) {
  const { extension, type, write } = FORMATS[formatName];
  saveFile(`results${caveat ? '-incomplete' : ''}.${extension}`, type, write(answer, caveat));
}
