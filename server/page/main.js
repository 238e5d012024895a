// The form and the tabs.

import { byId, html } from './dom.js';
import { Editor } from './editor.js';
import { BUILT_IN_EXAMPLES } from './examples.js';
import { Run } from './run.js';

/** Fields that take several IRIs, each of which is a parameter of its own. */
const LISTS = ['seed', 'void', 'endpoint'];

const form = byId('form', HTMLFormElement);
const query = byId('query', HTMLTextAreaElement);
const mode = byId('mode', HTMLSelectElement);
const recall = byId('recall', HTMLInputElement);
const reach = byId('reach', HTMLSelectElement);
const exampleChoice = byId('example', HTMLSelectElement);
const editor = new Editor(query, byId('colours', HTMLElement));
const tabs = [...byId('tabs', HTMLElement).children];

/** @type {Run | null} */
let run = null;

function readForm() {
  const parameters = new URLSearchParams({ query: query.value, mode: mode.value });
  for (const field of [recall, reach]) {
    if (field.value && !field.disabled) parameters.set(field.name, field.value);
  }
  for (const name of LISTS) {
    for (const iri of byId(name, HTMLInputElement).value.match(/[^\s<>]+/g) || []) parameters.append(name, iri);
  }
  return parameters;
}

function offerRecall() {
  recall.disabled = mode.value !== 'adaptive';
}

/** @param {URLSearchParams} parameters */
function fillForm(parameters) {
  query.value = parameters.get('query') || '';
  mode.value = parameters.get('mode') || 'exact';
  recall.value = parameters.get('recall') || recall.defaultValue;
  reach.value = parameters.get('reach') || '';
  for (const name of LISTS) byId(name, HTMLInputElement).value = parameters.getAll(name).join(' ');
  byId('sources', HTMLDetailsElement).open = [...LISTS, 'reach'].some(name => parameters.has(name));
  offerRecall();
  editor.paint();
}

/** @param {import('./examples.js').Example} example */
function showExample(example) {
  fillForm(new URLSearchParams([['query', example.query], ['mode', example.mode],
    ...example.seeds.map(iri => ['seed', iri]), ...example.void_iris.map(iri => ['void', iri])]));
}

/** Fills the form from the address, and returns whether that holds a query. Nothing runs until the user says so. */
function showLinkedQuery() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  if (!parameters.has('query')) return false;
  fillForm(parameters);
  exampleChoice.selectedIndex = -1;
  return true;
}

/** @param {string} panel */
function selectTab(panel) {
  for (const tab of tabs) {
    const own = String(tab.getAttribute('aria-controls'));
    tab.setAttribute('aria-selected', String(own === panel));
    byId(own, HTMLElement).hidden = own !== panel;
  }
}

/** @param {boolean} explain */
async function submit(explain) {
  if (run) run.cancel();
  const parameters = readForm();
  history.replaceState(null, '', `#${parameters}`);
  if (explain) parameters.set('explain', 'true');
  editor.paint();
  selectTab(explain ? 'plan' : 'results');
  run = new Run(parameters);
  editor.pointAt(await run.follow(byId('token', HTMLInputElement).value.trim()));
}

async function start() {
  /** @type {{needs_token: boolean, examples: import('./examples.js').Example[]}} */
  const site = await (await fetch('page/site.json')).json();
  const examples = site.examples.length > 0 ? site.examples : BUILT_IN_EXAMPLES;
  byId('token-field', HTMLElement).hidden = !site.needs_token;
  exampleChoice.replaceChildren(...examples.map(({ title }) => html('option', {}, [title])));
  exampleChoice.addEventListener('change', () => showExample(examples[exampleChoice.selectedIndex]));
  if (!showLinkedQuery()) showExample(examples[0]);
}

form.addEventListener('submit', event => {
  event.preventDefault();
  submit(event.submitter === byId('explain', HTMLElement));
});
form.addEventListener('keydown', event => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  form.requestSubmit();
});
mode.addEventListener('change', offerRecall);
window.addEventListener('hashchange', showLinkedQuery);
byId('cancel', HTMLElement).addEventListener('click', () => run && run.cancel());
byId('download', HTMLElement).addEventListener('click', () => run && run.save(byId('format', HTMLSelectElement).value));
for (const tab of tabs) tab.addEventListener('click', () => selectTab(String(tab.getAttribute('aria-controls'))));
start();
