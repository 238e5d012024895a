// Every element of the page is made here, from nodes and plain text. Nothing is ever parsed as markup.

/** @typedef {Node | string} Child */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) element.append(child);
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
 * A heading with a table, or nothing if there is no row.
 * @param {string} title
 * @param {string[]} columns
 * @param {Child[][]} rows
 */
export function titledTable(title, columns, rows) {
  if (rows.length === 0) return [];
  const head = html('tr', {}, columns.map(column => html('th', {}, [column])));
  const body = rows.map(row => html('tr', {}, row.map(cell => html('td', {}, [cell]))));
  return [html('h2', {}, [title]), html('table', {}, [head, ...body])];
}

/** @param {number} number */
export const count = number => number.toLocaleString('en');

/**
 * @param {number} number
 * @param {string} noun
 */
export const countOf = (number, noun) => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;
