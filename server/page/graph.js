// The query as a graph, from left to right in the order of its look-ups, with the counts of each query node.

import { count, svg } from './dom.js';
import { prunedAt } from './protocol.js';

/**
 * @typedef {import('./protocol.js').Step} Step
 * @typedef {import('./protocol.js').NodeReport} NodeReport
 * @typedef {{name: string, report?: NodeReport, column: number, x: number, y: number, height: number}} Place
 *   A node's box, by its centre.
 */

const RDF_TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';
const MAX_STEPS = 100;
const BOX = { width: 124, height: 76 };
const PITCH = { x: 232, y: 96 };
const MARGIN = 4;
/** How far an edge bends away from the boxes that it passes, and from another edge between the same two. */
const BEND = { around: 70, apart: 22 };

/**
 * The end of an IRI, or the start of anything else. The engine's own variables, as within a path, get words.
 * @param {string} name
 * @param {number} room
 */
function label(name, room) {
  if (name === RDF_TYPE) return 'a';
  if (/^\?_\d+$/.test(name)) return 'on the way';
  const end = /^<.*[/#]([^/#<>]+)[/#]?>$/.exec(name);
  const characters = [...(end ? `…/${end[1]}` : name)];
  return characters.length > room ? `${characters.slice(0, room - 1).join('')}…` : characters.join('');
}

/**
 * Each node stands one column after the node from which the plan first reaches it.
 * @param {Step[]} steps
 * @param {NodeReport[]} reports
 */
function layOut(steps, reports) {
  /** @type {Map<string, Place>} */
  const places = new Map();
  /** @type {Place[][]} */
  const columns = [];
  /** @type {(name: string, column: number) => Place} */
  const placeOf = (name, column) => {
    const known = places.get(name);
    if (known) return known;
    const report = reports.find(({ node }) => node === name);
    const x = MARGIN + BOX.width / 2 + column * PITCH.x;
    const place = { name, report, column, x, y: 0, height: report ? BOX.height : BOX.height / 2 };
    columns[column] = [...(columns[column] || []), place];
    places.set(name, place);
    return place;
  };
  const edges = steps.map(step => {
    const backwards = !places.has(step.subject) && (places.has(step.object) || step.looks_up === step.object);
    const near = placeOf(backwards ? step.object : step.subject, 0);
    const far = placeOf(backwards ? step.subject : step.object, near.column + 1);
    return backwards ? { step, from: far, to: near } : { step, from: near, to: far };
  });
  for (const report of reports) {
    if (report.fetched + prunedAt(report) > 0) placeOf(report.node, 0);
  }

  const room = edges.some(({ from, to }) => Math.abs(from.column - to.column) !== 1) ? 0.7 * BEND.around : MARGIN;
  const height = (Math.max(...columns.map(column => column.length)) - 1) * PITCH.y + BOX.height + 2 * room;
  for (const column of columns) {
    column.forEach((place, row) => { place.y = height / 2 + (row - (column.length - 1) / 2) * PITCH.y; });
  }
  return { places, edges, height, width: (columns.length - 1) * PITCH.x + BOX.width + 2 * MARGIN };
}

/**
 * Where a line from the centre of a box towards a point leaves the box.
 * @param {Place} box
 * @param {{x: number, y: number}} towards
 */
function rim(box, towards) {
  const [dx, dy] = [towards.x - box.x, towards.y - box.y];
  const share = Math.min(BOX.width / 2 / Math.abs(dx), box.height / 2 / Math.abs(dy));
  return { x: box.x + dx * share, y: box.y + dy * share };
}

/**
 * @param {{step: Step, from: Place, to: Place}} edge
 * @param {number} twins How many edges between the same two nodes are drawn already.
 */
function drawEdge({ step, from, to }, twins) {
  const span = Math.abs(from.column - to.column);
  const aside = (twins % 2 === 0 ? 1 : -1) * Math.ceil(twins / 2) * 2 * BEND.apart;
  const control = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 + aside };
  if (from === to || span > 1) control.y -= BOX.height / 2 + BEND.around * (from === to ? 0.6 : 1);
  else if (span === 0) control.x += BOX.width;
  const spread = from === to ? BOX.width / 5 : 0;
  const start = rim(from, { x: control.x - spread, y: control.y });
  const end = rim(to, { x: control.x + spread, y: control.y });
  const middle = { x: (start.x + 2 * control.x + end.x) / 4, y: (start.y + 2 * control.y + end.y) / 4 - 6 };
  return svg('g', { class: step.within ? 'edge nested' : 'edge' }, [
    svg('title', {}, [step.within ? `${step.pattern} in ${step.within}` : step.pattern]),
    svg('path', { d: `M${start.x} ${start.y}Q${control.x} ${control.y} ${end.x} ${end.y}` }),
    svg('text', middle, [label(step.predicate, 16)]),
  ]);
}

/** @param {Place} place */
function drawNode({ name, report, x, y, height }) {
  const box = svg('rect', { class: 'box', x: -BOX.width / 2, y: -height / 2, width: BOX.width, height, rx: 8 });
  const parts = [svg('title', {}, [name]), box, svg('text', { class: 'name', y: report ? -19 : 4 }, [label(name, 14)])];
  if (report) {
    const counts = { fetched: report.fetched, pruned: prunedAt(report), waiting: report.waiting };
    const room = BOX.width - 16;
    const scale = room / Math.max(1, counts.fetched + counts.pruned + counts.waiting);
    let left = -room / 2;
    for (const [kind, lookups] of Object.entries(counts)) {
      parts.push(svg('rect', { class: kind, x: left, y: 26, width: lookups * scale, height: 5 }));
      left += lookups * scale;
    }
    parts.push(svg('text', { class: 'fetched', y: 0 }, [`${count(counts.fetched)} fetched`]),
      svg('text', { class: counts.pruned ? 'pruned' : 'waiting', y: 17 }, [`${count(counts.pruned)} pruned`]));
  }
  return svg('g', { class: report ? 'node looked-up' : 'node', transform: `translate(${x} ${y})` }, parts);
}

/**
 * Nothing for a query with no pattern, or with too many for a picture.
 * @param {Step[]} steps
 * @param {NodeReport[]} reports
 */
export function drawGraph(steps, reports) {
  if (steps.length === 0 || steps.length > MAX_STEPS) return [];
  const { places, edges, width, height } = layOut(steps, reports);
  const lines = edges.map((edge, index) => drawEdge(edge, edges.slice(0, index).filter(({ from, to }) => (
    (from === edge.from && to === edge.to) || (from === edge.to && to === edge.from))).length));
  const nodes = [...places.values()].map(drawNode);
  const arrow = svg('marker', { id: 'arrow', refX: 9, refY: 4, markerWidth: 9, markerHeight: 8, orient: 'auto' },
    [svg('path', { d: 'M0 0L9 4L0 8z' })]);
  const picture = svg('svg', { viewBox: `0 0 ${width} ${height}`, 'aria-label': 'The query graph' },
    [arrow, ...lines, ...nodes]);
  // It shrinks to fit while its text stays readable, and then scrolls.
  Object.assign(picture.style, { maxWidth: `${width}px`, minWidth: `${0.75 * width}px` });
  return [picture];
}
