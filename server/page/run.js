// One run of a query, and all that the page shows of it.

import { byId, count, countOf, html, linkTo } from './dom.js';
import { download, formatsFor } from './download.js';
import { drawGraph } from './graph.js';
import { ask } from './protocol.js';
import { percent, planReport, pruningReport } from './reports.js';
import { Results } from './results.js';

/** The page stops a query that has sent more, before the browser runs out of memory. */
const MAX_ROWS = 1000000;
const MAX_SHOWN_WARNINGS = 200;
const CLOCK_INTERVAL_MS = 100;

/** @param {string} id */
const part = id => byId(id, HTMLElement);

/** @param {import('./protocol.js').Finished} finished */
function verdictOf({ ending, complete }) {
  if (ending === 'answered') return complete ? ['good', 'Complete'] : ['short', 'May be incomplete'];
  if (ending === 'cut_short') return ['short', 'Cut short'];
  return ending === 'cancelled' ? ['short', 'Cancelled'] : ['bad', 'Failed'];
}

export class Run {
  /** @param {URLSearchParams} parameters */
  constructor(parameters) {
    this.parameters = parameters;
    this.aborter = new AbortController();
    this.over = false;
    this.complete = false;
    this.warnings = 0;
    /** @type {Results | null} */
    this.results = null;
    /** @type {import('./protocol.js').Step[]} */
    this.steps = [];
    /** @type {import('./protocol.js').Stats | null} */
    this.stats = null;

    for (const id of ['graph', 'results', 'plan', 'pruning', 'warnings', 'figures']) part(id).replaceChildren();
    part('warnings-tab').textContent = 'Warnings';
    part('outcome').hidden = false;
    part('details').hidden = true;
    this.began = performance.now();
    this.clock = setInterval(() => this.showTime(), CLOCK_INTERVAL_MS);
    this.showVerdict('', 'Running…', '');
  }

  /**
   * Resolves when the query has ended, with the reason if it was refused.
   * @param {string} token
   */
  async follow(token) {
    try {
      for await (const message of ask(this.parameters, token, this.aborter.signal)) {
        if (!this.over) this.take(message);
      }
      this.end('bad', 'Failed', 'The answer broke off.');
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      // `fetch` throws a TypeError for whatever goes wrong with the connection.
      this.end('bad', 'Failed', error instanceof TypeError ? `The daemon cannot be reached: ${reason}` : reason);
      return reason;
    }
    return '';
  }

  cancel(reason = '') {
    this.end('short', 'Cancelled', reason);
    this.aborter.abort();
  }

  /** @param {string} format */
  save(format) {
    if (this.results) download(this.results, format, this.complete);
  }

  /** @param {import('./protocol.js').Message} message */
  take(message) {
    if (message.type === 'started') {
      this.results = new Results(part('results'), message.head);
      this.steps = message.plan.steps;
      part('plan').replaceChildren(...planReport(message.plan));
      part('graph').replaceChildren(...drawGraph(this.steps, []));
      part('format').replaceChildren(...formatsFor(message.head).map(name => html('option', {}, [name])));
      part('details').hidden = false;
    } else if (message.type === 'rows' && this.results) {
      this.results.add(message.rows, message.guessed);
      if (this.results.rows.length > MAX_ROWS) this.cancel('The page holds no more rows; /sparql gives all.');
    } else if (message.type === 'warning') {
      part('warnings-tab').textContent = `Warnings (${count(++this.warnings)})`;
      const item = html('li', {}, message.url ? [linkTo(message.url), ': ', message.message] : [message.message]);
      if (this.warnings <= MAX_SHOWN_WARNINGS) part('warnings').append(item);
    } else if (message.type === 'progress' || message.type === 'finished') {
      this.stats = message.stats;
      part('graph').replaceChildren(...drawGraph(this.steps, message.stats.pruning.nodes));
      part('pruning').replaceChildren(...pruningReport(message.stats));
      if (message.type === 'finished') this.finish(message);
    }
    this.showFigures();
  }

  /** @param {import('./protocol.js').Finished} finished */
  finish(finished) {
    const planned = this.parameters.has('explain') && finished.ending === 'answered';
    const [kind, verdict] = planned ? ['good', 'Planned'] : verdictOf(finished);
    this.complete = finished.complete && !planned;
    if (this.results && !planned && kind !== 'bad') this.results.finish();
    this.end(kind, verdict, finished.message || finished.stats.incomplete_because.join('\n'));
  }

  /**
   * Only the first end counts.
   * @param {string} kind
   * @param {string} verdict
   * @param {string} reason
   */
  end(kind, verdict, reason) {
    if (this.over) return;
    this.over = true;
    clearInterval(this.clock);
    this.showVerdict(kind, verdict, reason);
  }

  /**
   * @param {string} kind
   * @param {string} verdict
   * @param {string} reason
   */
  showVerdict(kind, verdict, reason) {
    Object.assign(part('verdict'), { className: kind, textContent: verdict });
    Object.assign(part('reason'), { hidden: !reason, textContent: reason });
    byId('cancel', HTMLButtonElement).disabled = this.over;
    this.showTime();
  }

  showTime() {
    part('time').textContent = `${((performance.now() - this.began) / 1000).toFixed(2)} s`;
  }

  showFigures() {
    const figures = [countOf(this.results ? this.results.rows.length : 0, 'row')];
    const { stats } = this;
    if (stats) {
      if (stats.guessed_rows > 0) figures.push(`${count(stats.guessed_rows)} guessed`);
      figures.push(countOf(stats.requests, 'request'));
      if (stats.cache_hits > 0) figures.push(`${count(stats.cache_hits)} from the cache`);
      if (stats.failed_documents > 0) figures.push(`${count(stats.failed_documents)} failed`);
      if (stats.estimated_recall < 1) figures.push(`estimated recall ${percent(stats.estimated_recall)}`);
    }
    part('figures').textContent = figures.join(' · ');
  }
}
