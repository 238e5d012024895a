// The plan, and what pruning did.

import { count, countOf, html, linkTo, titledTable } from './dom.js';
import { prunedAt } from './protocol.js';

/** @param {string[]} iris */
const iriLines = iris => html('div', {}, iris.map(iri => html('div', {}, [linkTo(iri)])));

/** @param {import('./protocol.js').Pattern} pattern */
function removals({ removed }) {
  return html('div', {}, removed.map(({ rule, datasets }) => html('details', datasets.length > 3 ? {} : { open: '' }, [
    html('summary', {}, [`${rule}: ${countOf(datasets.length, 'dataset')}`]), iriLines(datasets)])));
}

/** @param {import('./protocol.js').Plan} plan */
export function planReport({ reach, starts, steps, annotations, patterns, query }) {
  const federated = patterns.some(({ datasets, removed }) => datasets.length + removed.length > 0);
  return [
    ...titledTable('Links', ['Reach', 'Starts from'], [[reach, iriLines(starts)]]),
    ...titledTable('Steps', ['Pattern', 'Looks up', 'Within', 'May be pruned'],
      steps.map(step => [step.pattern, step.looks_up, step.within, step.prunable ? 'yes' : 'no'])),
    ...titledTable('Classes', ['Query node', 'Classes that the vocabulary allows'],
      annotations.map(({ node, classes }) => [node, classes.join('\n')])),
    ...(federated ? [
      ...titledTable('Datasets', ['Pattern', 'Chosen', 'Removed'],
        patterns.map(pattern => [pattern.pattern, iriLines(pattern.datasets), removals(pattern)])),
      html('h2', {}, ['Reorganized query']),
      html('pre', {}, [query]),
    ] : []),
  ];
}

/** @param {number} share */
export const percent = share => `${(Math.floor(1000 * share) / 10).toFixed(1)}%`;

/** @param {import('./protocol.js').Stats} stats */
export function pruningReport({ mode, estimated_recall: recall, pruning: { nodes, links, audits } }) {
  return [
    html('p', {}, [`Mode ${mode}, estimated recall ${percent(recall)}, ${countOf(audits, 'audit')}.`]),
    ...titledTable('Look-ups', ['Query node', 'Fetched', 'Waiting', 'Pruned', 'Because of'], nodes.map(node => [
      node.node, count(node.fetched), count(node.waiting), count(prunedAt(node)),
      node.pruned.map(({ reason, lookups }) => `${reason} ${count(lookups)}`).join(', ')])),
    ...titledTable('What led to results', ['Query node', 'Feature', 'With results'], nodes.flatMap(node => (
      node.features.map(({ text, with_results: share, seen }) => [
        node.node, text, `${percent(share)} of ${count(seen)}`])))),
    ...titledTable('Links outside the query', ['Use', 'Link', 'Verdict', 'Checks that agreed'], links.map(link => [
      link.use, `${link.from} ${link.predicate} ${link.to}`, link.verdict, `${link.agreed} of ${link.checked}`])),
  ];
}
