// The messages of docs/protocol.md, which /sparql streams to a client that accepts application/x-ndjson.

/**
 * @typedef {{type: 'uri' | 'bnode' | 'literal', value: string, datatype?: string, 'xml:lang'?: string,
 *   'its:dir'?: string} | {type: 'triple', value: {subject: Term, predicate: Term, object: Term}}} Term
 * @typedef {(Term | null)[]} Row
 * @typedef {{form: 'select' | 'ask' | 'construct' | 'describe', variables: string[], prefixes: string[][]}} Head
 * @typedef {{pattern: string, subject: string, predicate: string, object: string, looks_up: string, within: string,
 *   prunable: boolean, not_pruned_because: string, discovers: string}} Step
 * @typedef {{pattern: string, datasets: string[], removed: {rule: string, datasets: string[]}[]}} Pattern
 * @typedef {{reach: string, starts: string[], steps: Step[], annotations: {node: string, classes: string[]}[],
 *   patterns: Pattern[], query: string}} Plan
 * @typedef {{node: string, fetched: number, waiting: number,
 *   pruned: {reason: string, detail: string, lookups: number}[],
 *   features: {text: string, with_results: number, seen: number}[]}} NodeReport
 * @typedef {{use: string, from: string, predicate: string, to: string, verdict: string, checked: number,
 *   agreed: number}} LinkReport
 * @typedef {{patterns: {pattern: string, within: string, is_triple: boolean, matches: number, solutions: number}[],
 *   emptied_by: string, hints: {kind: string, message: string}[]}} Diagnosis
 * @typedef {{requests: number, cache_hits: number, failed_documents: number, guessed_rows: number, mode: string,
 *   estimated_recall: number, incomplete_because: string[], random_seed: number, diagnosis: Diagnosis,
 *   pruning: {nodes: NodeReport[], links: LinkReport[], audits: number, not_pruned: string[],
 *     hypotheses: {kind: string, subject: string, verdict: string, checked: number, agreed: number,
 *       remembered: boolean}[],
 *     constants_read: number, far_end_documents: number, operators_deferred: number, shortcut_targets: number,
 *     rows_first: boolean, redirects_bypassed: number, facts_recalled: number}}} Stats
 * @typedef {{url: string, query: string, status: number, outcome: string, started: number, seconds: number,
 *   bytes: number, triples: number, led_by: string}} TraceEntry
 * @typedef {{type: 'started', query_id: number, head: Head, plan: Plan}} Started
 * @typedef {{type: 'warning', url: string, message: string, incomplete: boolean}} Warning
 * @typedef {{type: 'finished', ending: string, message: string, complete: boolean, stats: Stats}} Finished
 * @typedef {Started | {type: 'rows', rows: Row[], guessed: boolean} | Warning | {type: 'progress', stats: Stats}
 *   | {type: 'trace', entries: TraceEntry[]} | {type: 'saved', text: string, is_last: boolean} | Finished} Message
 *
 * What page/site.json holds.
 * @typedef {{name: string, heading: string, help: string, value_name: string, default_value: string,
 *   choices: string[], repeats: boolean, secret: boolean}} Option
 * @typedef {{needs_token: boolean, examples: import('./examples.js').Example[], options: Option[],
 *   glossary: [string, string][]}} Site
 */

/**
 * Drops the invisible characters that come along when a token is pasted. A header holds bytes, so the rest is sent as
 * UTF-8.
 * @param {string} typed
 * @returns {Record<string, string>}
 */
function authorization(typed) {
  const token = new TextEncoder().encode(typed.replace(/[\p{Cc}\p{Default_Ignorable_Code_Point}]/gu, '').trim());
  return token.length > 0 ? { Authorization: `Bearer ${String.fromCharCode(...token)}` } : {};
}

/**
 * @param {ReadableStream<Uint8Array>} body
 * @returns {AsyncGenerator<Message>}
 */
async function* messagesIn(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  const read = () => reader.read().catch(() => { throw new Error('The connection to the daemon broke.'); });
  let unfinished = '';
  for (let piece = await read(); !piece.done; piece = await read()) {
    const lines = piece.value.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() || '';
    for (const line of lines) yield JSON.parse(line);
  }
}

/**
 * Sends a query, and resolves with its messages once it is admitted. Throws the reason if it is not.
 * @param {URLSearchParams} parameters
 * @param {string} token
 * @param {AbortSignal} signal
 */
export async function ask(parameters, token, signal) {
  const headers = { Accept: 'application/x-ndjson;version=1.2', ...authorization(token) };
  const response = await fetch('sparql', { method: 'POST', body: parameters, headers, signal })
    .catch(() => { throw new Error('The daemon cannot be reached.'); });
  if (response.ok && response.body) return messagesIn(response.body);
  if (response.status === 401) throw new Error(token ? 'The token is wrong.' : 'This daemon needs a token.');
  const wait = response.headers.get('Retry-After');
  throw new Error(`${(await response.text()).trimEnd()}${wait ? `\nTry again in ${wait} s.` : ''}`);
}

/**
 * Resolves with whether the query's own stream will now end. One that has just finished is not found, and ends too.
 * @param {number} id
 * @param {string} token
 */
export const cancelQuery = (id, token) => fetch(`queries/${id}`, { method: 'DELETE', headers: authorization(token) })
  .then(response => response.ok || response.status === 404, () => false);

/** @param {NodeReport} node */
export const prunedAt = node => node.pruned.reduce((sum, { lookups }) => sum + lookups, 0);
