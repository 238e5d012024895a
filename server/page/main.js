// Ties the form, the browser's history and the runs together.

import { byId, html } from './dom.js';
import { Drafts, titleOf } from './drafts.js';
import { BUILT_IN_EXAMPLES } from './examples.js';
import { QueryForm } from './form.js';
import { learnGlossary } from './reports.js';
import { Run } from './run.js';
import { selectTab } from './tabs.js';

/** @typedef {import('./examples.js').Example} Example */

/** @param {string} id */
const part = id => byId(id, HTMLElement);

/** @param {string} text */
function showNotice(text) {
  Object.assign(part('notice'), { hidden: !text, textContent: text });
}

/** @param {Example} example */
function stateOf({ query, mode, seeds, void_iris: voids }) {
  return new URLSearchParams([['query', query], ['mode', mode],
    ...seeds.map(iri => ['seed', iri]), ...voids.map(iri => ['void', iri])]);
}

class Page {
  /** @param {import('./protocol.js').Site} site */
  constructor(site) {
    this.form = new QueryForm(site.options);
    this.drafts = new Drafts();
    this.examples = site.examples.length > 0 ? site.examples : BUILT_IN_EXAMPLES;
    this.choice = byId('example', HTMLSelectElement);
    /** @type {Run | null} The run that the page shows. */
    this.run = null;
    /** @type {Run | null} A run that waits for the daemon to admit it, while the one shown goes on. */
    this.next = null;
    part('token-field').hidden = !site.needs_token;
    this.listen();
    this.showHistoryEntry();
  }

  listen() {
    const form = byId('form', HTMLFormElement);
    form.addEventListener('submit', event => {
      event.preventDefault();
      this.submit(event.submitter === part('explain'));
    });
    form.addEventListener('keydown', event => {
      if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      form.requestSubmit();
    });
    for (const type of ['input', 'change']) {
      form.addEventListener(type, ({ target }) => target === this.choice || target === part('token') || this.edited());
    }
    this.choice.addEventListener('change', () => {
      history.pushState(null, '', `#${this.choice.value}`);
      this.showHistoryEntry();
    });
    window.addEventListener('popstate', () => this.showHistoryEntry());
    part('cancel').addEventListener('click', () => {
      this.dropNext();
      if (this.run) this.run.cancel();
    });
    part('download').addEventListener('click', () => this.run && this.run.save());
    part('download-read').addEventListener('click', () => this.run && this.run.saveWhatWasRead());
  }

  /** Fills the form from the draft, the address or the first example. Nothing runs until the user says so. */
  showHistoryEntry() {
    const draft = this.drafts.current();
    const linked = new URLSearchParams(draft ? draft.state : location.hash.slice(1));
    const state = linked.has('query') ? linked : stateOf(this.examples[0]);
    this.form.fill(state);
    this.listChoices(String(state));
    this.dropNext();
    if (this.run) this.run.abandon();
    this.run = null;
    part('outcome').hidden = part('details').hidden = true;
  }

  edited() {
    const state = this.form.state();
    this.drafts.keep(state);
    this.listChoices(String(state));
    part('outdated').hidden = !this.run || String(this.run.parameters) === String(this.form.request());
  }

  /** @param {string} shown The state of the form. */
  listChoices(shown) {
    const drafts = this.drafts.all.map(draft => html('option', { value: draft.state }, [titleOf(draft)]));
    this.choice.replaceChildren(
      ...this.examples.map(example => html('option', { value: String(stateOf(example)) }, [example.title])),
      drafts.length > 0 ? html('optgroup', { label: 'Your drafts' }, drafts) : '',
      html('option', { value: '', hidden: '' }, ['Choose…']));
    this.choice.value = shown;
    if (this.choice.selectedIndex < 0) this.choice.value = '';
  }

  dropNext() {
    if (this.next) this.next.abandon();
    this.next = null;
    showNotice('');
  }

  /**
   * A query that still runs is given up only once the daemon has admitted the new one.
   * @param {boolean} explain
   */
  async submit(explain) {
    this.dropNext();
    history.replaceState(history.state, '', `#${this.form.state()}`);
    this.form.editor.paint();
    const run = new Run(this.form.request(), explain, byId('token', HTMLInputElement).value);
    const show = () => {
      if (this.run === run) return;
      if (this.run) this.run.abandon();
      [this.run, this.next] = [run, null];
      showNotice('');
      selectTab(explain ? 'plan' : 'results');
      run.show();
    };
    if (this.run && !this.run.over) {
      this.next = run;
      showNotice('Starting. The earlier query goes on until then.');
    } else {
      show();
    }
    const refusal = await run.follow(show);
    if (this.next === run) {
      this.next = null;
      showNotice(`Not started: ${refusal}\nThe earlier query was left alone.`);
    }
    this.form.editor.pointAt(refusal);
  }
}

async function start() {
  /** @type {import('./protocol.js').Site} */
  const site = await (await fetch('page/site.json')).json();
  learnGlossary(site.glossary);
  return new Page(site);
}

start().catch(error => showNotice(`The page could not load its settings from the daemon: ${error.message}`));
