// One run of a query, and all that the page shows of it.

import { byId, count, countOf, html, visible } from './dom.js';
import { download, formatsFor, saveFile } from './download.js';
import { drawGraph } from './graph.js';
import { Warnings, traceTable } from './logs.js';
import { ask, cancelQuery } from './protocol.js';
import { diagnosisReport, percent, planReport, pruningReport, solutionsReport } from './reports.js';
import { Results } from './results.js';

/**
 * @typedef {import('./protocol.js').Finished} Finished
 * @typedef {[kind: '' | 'good' | 'short' | 'bad', words: string]} Verdict
 */

/** The page stops a query that has sent more, before the browser runs out of memory. */
const MAX_ROWS = 1000000;
const CLOCK_INTERVAL_MS = 100;

/** @type {Verdict} */
const CANCELLED = ['short', 'Cancelled'];
/** @type {Verdict} */
const FAILED = ['bad', 'Failed'];

/** @param {string} id */
const part = id => byId(id, HTMLElement);

/** @type {(finished: Finished) => Verdict} */
function verdictOf({ ending, complete, stats }) {
  if (ending === 'cut_short') return ['short', 'Cut short'];
  if (ending !== 'answered') return ending === 'cancelled' ? CANCELLED : FAILED;
  if (stats.diagnosis.hints.some(({ kind }) => kind === 'nothing_read')) return ['short', 'Nothing was read'];
  return complete ? ['good', 'Complete'] : ['short', 'May be incomplete'];
}

export class Run {
  /**
   * @param {URLSearchParams} parameters
   * @param {boolean} explain
   * @param {string} token
   */
  constructor(parameters, explain, token) {
    this.parameters = parameters;
    this.explain = explain;
    this.token = token;
    this.aborter = new AbortController();
    this.began = performance.now();
    this.clock = 0;
    this.shown = false;
    this.cancelling = false;
    this.over = false;
    /** The daemon's name for the query; 0 until it has started. */
    this.id = 0;
    /** Why the rows at hand may not be all; empty once they are. */
    this.caveat = 'the query was still running';
    this.warnings = new Warnings();
    this.trace = traceTable();
    /** @type {Blob[]} The pieces of the file that holds what the query read. */
    this.saved = [];
    /** @type {Results | null} */
    this.results = null;
    /** @type {import('./protocol.js').Step[]} */
    this.steps = [];
    /** @type {import('./protocol.js').Stats | null} */
    this.stats = null;
  }

  /** Takes the page over from the run before. */
  show() {
    this.shown = true;
    for (const id of ['diagnosis', 'graph', 'results', 'plan', 'pruning', 'figures']) part(id).replaceChildren();
    part('warnings').replaceChildren(this.warnings.table.element);
    part('trace').replaceChildren(this.trace.element);
    part('warnings-tab').textContent = 'Warnings';
    part('outcome').hidden = false;
    part('details').hidden = part('outdated').hidden = part('download-read').hidden = true;
    part('trace-tab').hidden = !this.parameters.has('--trace');
    this.offerDownload(false);
    this.clock = setInterval(() => this.showTime(), CLOCK_INTERVAL_MS);
    this.showVerdict(['', 'Running…'], '');
  }

  /**
   * Resolves when the query has ended, with the reason if it was refused.
   * @param {() => void} admitted Called once the daemon has taken the query. It must see to `show`.
   */
  async follow(admitted) {
    const parameters = new URLSearchParams([...this.parameters, ['explain', String(this.explain)]]);
    try {
      const messages = await ask(parameters, this.token, this.aborter.signal);
      if (!this.over) admitted();
      for await (const message of messages) {
        if (!this.over) this.take(message);
      }
      this.end(FAILED, 'The answer broke off.');
    } catch (error) {
      if (this.over) return '';
      const reason = error instanceof Error ? error.message : String(error);
      this.end(FAILED, reason);
      return reason;
    }
    return '';
  }

  /** Has the daemon stop the crawl and send what it held back, such as sorted rows. A second call does not wait. */
  async cancel() {
    if (this.over) return;
    if (this.id !== 0 && !this.cancelling) {
      this.cancelling = true;
      this.showVerdict(['', 'Cancelling…'], '');
      if (await cancelQuery(this.id, this.token)) return;
    }
    this.abandon();
  }

  /** Drops the connection, and with it the query. */
  abandon(reason = '') {
    this.end(CANCELLED, reason);
    this.aborter.abort();
  }

  save() {
    if (this.results) download(this.results, byId('format', HTMLSelectElement).value, this.caveat);
  }

  saveWhatWasRead() {
    const isTrig = this.parameters.get('--save-format') === 'trig';
    saveFile(isTrig ? 'read.trig' : 'read.nq', isTrig ? 'application/trig' : 'application/n-quads', this.saved);
  }

  /** @param {import('./protocol.js').Message} message */
  take(message) {
    if (message.type === 'started') {
      this.start(message);
    } else if (message.type === 'rows' && this.results) {
      this.results.add(message.rows, message.guessed);
      this.offerDownload(this.results.rows.length > 0);
      if (this.results.rows.length > MAX_ROWS) this.abandon('The page holds no more rows; /sparql gives all.');
    } else if (message.type === 'warning') {
      this.warnings.add(message);
      part('warnings-tab').textContent = `Warnings (${count(this.warnings.table.items.length)})`;
    } else if (message.type === 'trace') {
      for (const entry of message.entries) this.trace.items.push(entry);
      this.trace.show();
    } else if (message.type === 'saved') {
      this.saved.push(new Blob([message.text]));
      part('download-read').hidden = !message.is_last;
    } else if (message.type === 'progress' || message.type === 'finished') {
      this.stats = message.stats;
      part('graph').replaceChildren(...drawGraph(this.steps, message.stats.pruning.nodes));
      part('pruning').replaceChildren(...pruningReport(message.stats));
      if (message.type === 'finished') this.finish(message);
    }
    this.showFigures();
  }

  /** @param {import('./protocol.js').Started} started */
  start({ query_id: id, head, plan }) {
    this.id = id;
    this.results = new Results(head);
    this.steps = plan.steps;
    part('results').replaceChildren(...this.results.elements);
    part('plan').replaceChildren(...planReport(plan));
    part('graph').replaceChildren(...drawGraph(this.steps, []));
    part('format').replaceChildren(...formatsFor(head).map(name => html('option', {}, [name])));
    part('details').hidden = false;
  }

  /** @param {Finished} finished */
  finish(finished) {
    const { ending, message, stats } = finished;
    const reason = message || stats.incomplete_because.join('\n');
    if (this.explain && ending === 'answered') {
      this.end(['good', 'Planned'], reason);
      return;
    }
    part('plan').prepend(...solutionsReport(stats.diagnosis));
    part('diagnosis').replaceChildren(...diagnosisReport(stats.diagnosis));
    this.end(verdictOf(finished), reason, ending === 'answered');
    if (finished.complete) this.caveat = '';
  }

  /**
   * Only the first end counts.
   * @param {Verdict} verdict
   * @param {string} reason
   */
  end(verdict, reason, ranToItsEnd = false) {
    if (this.over) return;
    this.over = true;
    this.caveat = reason || verdict[1].toLowerCase();
    clearInterval(this.clock);
    if (!this.shown) return;
    if (this.results && !this.explain) this.offerDownload(this.results.finish(ranToItsEnd));
    this.showVerdict(verdict, reason);
  }

  /** @param {boolean} offered */
  offerDownload(offered) {
    for (const id of ['format', 'download']) part(id).toggleAttribute('disabled', !offered);
  }

  /**
   * @param {Verdict} verdict
   * @param {string} reason
   */
  showVerdict([kind, words], reason) {
    Object.assign(part('verdict'), { className: kind, textContent: words });
    Object.assign(part('reason'), { hidden: !reason, textContent: visible(reason) });
    byId('cancel', HTMLButtonElement).disabled = this.over;
    this.showTime();
  }

  showTime() {
    part('time').textContent = `${((performance.now() - this.began) / 1000).toFixed(2)} s`;
  }

  showFigures() {
    const figures = this.explain ? [] : [countOf(this.results ? this.results.rows.length : 0, 'row')];
    const { stats } = this;
    if (stats) {
      if (stats.guessed_rows > 0) figures.push(`${count(stats.guessed_rows)} guessed`);
      figures.push(countOf(stats.requests, 'request'));
      if (stats.cache_hits > 0) figures.push(`${count(stats.cache_hits)} from the cache`);
      if (stats.failed_documents > 0) figures.push(`${count(stats.failed_documents)} failed`);
      if (stats.estimated_recall < 1 && this.over) figures.push(`estimated recall ${percent(stats.estimated_recall)}`);
    }
    part('figures').textContent = figures.join(' · ');
  }
}
