// Every element of the page is made here, from nodes and plain text. Nothing is ever parsed as markup.

/** @typedef {Node | string} Child */

/** Control characters but for tabs and line ends, and those that turn the direction of text round. */
const CONTROLS = /(?![\t\n]|\r\n)[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/**
 * The text with each control character as the escape that JSON and Turtle have for it.
 * @param {string} text
 */
export const visible = text => (
  text.replace(CONTROLS, control => `\\u${control.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`));

/**
 * @template {Element} T
 * @param {T} element
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) element.append(typeof child === 'string' ? visible(child) : child);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, children = []) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, children = []) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`the page has no ${type.name} #${id}`);
}

/**
 * A link for an http or https IRI, and text for any other.
 * @param {string} iri
 */
export function linkTo(iri, text = iri) {
  if (!/^https?:\/\//i.test(iri)) return html('bdi', { title: iri }, [text]);
  return html('a', { href: iri, title: iri, target: '_blank', rel: 'noopener noreferrer' }, [text]);
}

/**
 * @param {Child[]} cells
 * @param {Record<string, string>} attributes
 */
export function tableRow(cells, attributes = {}) {
  const isNumber = (/** @type {Child} */ cell) => cell instanceof Element && cell.className === 'number';
  return html('tr', attributes, cells.map(cell => html('td', isNumber(cell) ? { class: 'narrow' } : {}, [cell])));
}

/** @param {string} text */
export const numberCell = text => html('span', { class: 'number' }, [text]);

/**
 * A heading with a table, or nothing if there is no row.
 * @param {string} title
 * @param {string[]} columns
 * @param {Child[][]} rows
 */
export function titledTable(title, columns, rows) {
  if (rows.length === 0) return [];
  const head = html('tr', {}, columns.map(column => html('th', {}, [column])));
  const table = html('table', {}, [head, ...rows.map(row => tableRow(row))]);
  return [html('h2', {}, [title]), html('div', { class: 'scrolls' }, [table])];
}

/** @param {number} number */
export const count = number => number.toLocaleString('en');

/**
 * @param {number} number
 * @param {string} noun
 */
export const countOf = (number, noun) => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;
