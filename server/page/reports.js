// The plan, what pruning did, and why an answer is empty.

import { count, countOf, html, linkTo, numberCell, titledTable } from './dom.js';
import { prunedAt } from './protocol.js';

/** @type {Map<string, string>} */
let glossary = new Map();

/** @param {[code: string, meaning: string][]} entries */
export function learnGlossary(entries) {
  glossary = new Map(entries);
}

/** @param {string} code */
const inWords = code => (glossary.has(code) ? `${glossary.get(code)} (${code})` : code);

/** @param {number} number */
const figure = number => numberCell(count(number));

/** @param {string[]} iris */
const iriLines = iris => html('div', {}, iris.map(iri => html('div', {}, [linkTo(iri)])));

/** @param {import('./protocol.js').Pattern} pattern */
function removals({ removed }) {
  return html('div', {}, removed.map(({ rule, datasets }) => html('details', datasets.length > 3 ? {} : { open: '' }, [
    html('summary', {}, [`${countOf(datasets.length, 'dataset')}: ${inWords(rule)}`]), iriLines(datasets)])));
}

/** @param {import('./protocol.js').Plan} plan */
export function planReport({ reach, starts, steps, annotations, patterns, query }) {
  const federated = patterns.some(({ datasets, removed }) => datasets.length + removed.length > 0);
  return [
    ...titledTable('Links', ['Reach', 'Starts from'], [[reach, iriLines(starts)]]),
    ...titledTable('Steps', ['Pattern', 'Looks up', 'Within', 'May be pruned'],
      steps.map(step => [step.pattern,
        step.discovers ? `${step.looks_up}\nsearches pods for ${step.discovers}`.trim() : step.looks_up, step.within,
        step.prunable ? 'yes' : ['no', step.not_pruned_because].filter(Boolean).join(': ')])),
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

/** @param {import('./protocol.js').Diagnosis} diagnosis */
export function solutionsReport({ patterns }) {
  return titledTable('What each pattern found', ['Pattern', 'Matches', 'Solutions left'], patterns.map(step => [
    step.within ? `${step.pattern}  in ${step.within}` : step.pattern,
    step.is_triple ? figure(step.matches) : '', figure(step.solutions)]));
}

/** @param {import('./protocol.js').Diagnosis} diagnosis */
export function diagnosisReport({ emptied_by: culprit, hints }) {
  return [
    culprit ? html('p', {}, ['No solution is left after ', html('code', {}, [culprit])]) : '',
    ...hints.map(({ message }) => html('p', { class: 'hint' }, [`${message[0].toUpperCase()}${message.slice(1)}`])),
  ];
}

/** @param {number} share */
export const percent = share => `${(Math.floor(1000 * share) / 10).toFixed(1)}%`;

/** @param {import('./protocol.js').Stats} stats */
export function pruningReport({ mode, estimated_recall: recall, pruning }) {
  const { nodes, links, audits, hypotheses, not_pruned: notPruned } = pruning;
  const measures = /** @type {const} */ (['constants_read', 'far_end_documents', 'operators_deferred',
    'shortcut_targets', 'rows_first', 'redirects_bypassed', 'facts_recalled']).filter(name => pruning[name]);
  return [
    html('p', {}, [`Mode ${mode}, estimated recall ${percent(recall)}, ${countOf(audits, 'audit')}.`]),
    ...titledTable('Look-ups', ['Query node', 'Fetched', 'Waiting', 'Pruned', 'Because of'], nodes.map(node => [
      node.node, figure(node.fetched), figure(node.waiting), figure(prunedAt(node)),
      node.pruned.map(({ reason, detail, lookups }) => `${count(lookups)} ${inWords(detail || reason)}`).join('\n')])),
    ...titledTable('What led to results', ['Query node', 'Feature', 'With results'], nodes.flatMap(node => (
      node.features.map(({ text, with_results: share, seen }) => [
        node.node, text, `${percent(share)} of ${count(seen)}`])))),
    ...titledTable('Links outside the query', ['Use', 'Link', 'Verdict', 'Checks that agreed'], links.map(link => [
      link.use, `${link.from} ${link.predicate} ${link.to}`, inWords(link.verdict),
      `${link.agreed} of ${link.checked}`])),
    ...titledTable('Hypotheses about hosts', ['Kind', 'About', 'Verdict', 'Checks that agreed'],
      hypotheses.map(({ kind, subject, verdict, agreed, checked, remembered }) => [
        kind, subject, inWords(verdict), `${agreed} of ${checked}${remembered ? ", and an earlier query's" : ''}`])),
    ...titledTable('Other measures', ['Measure', 'Count'],
      measures.map(name => [inWords(name), figure(Number(pruning[name]))])),
    ...titledTable('Not pruned', ['Pattern, and why'], notPruned.map(place => [place])),
  ];
}
