// The messages of docs/protocol.md, which /sparql streams to a client that accepts application/x-ndjson.

/**
 * @typedef {{type: 'uri' | 'bnode' | 'literal', value: string, datatype?: string, 'xml:lang'?: string}} Term
 * @typedef {(Term | null)[]} Row
 * @typedef {{form: 'select' | 'ask' | 'construct' | 'describe', variables: string[], prefixes: string[][]}} Head
 * @typedef {{pattern: string, subject: string, predicate: string, object: string, looks_up: string, within: string,
 *   prunable: boolean}} Step
 * @typedef {{pattern: string, datasets: string[], removed: {rule: string, datasets: string[]}[]}} Pattern
 * @typedef {{reach: string, starts: string[], steps: Step[], annotations: {node: string, classes: string[]}[],
 *   patterns: Pattern[], query: string}} Plan
 * @typedef {{node: string, fetched: number, waiting: number, pruned: {reason: string, lookups: number}[],
 *   features: {text: string, with_results: number, seen: number}[]}} NodeReport
 * @typedef {{use: string, from: string, predicate: string, to: string, verdict: string, checked: number,
 *   agreed: number}} LinkReport
 * @typedef {{requests: number, cache_hits: number, failed_documents: number, guessed_rows: number, mode: string,
 *   estimated_recall: number, incomplete_because: string[], random_seed: number,
 *   pruning: {nodes: NodeReport[], links: LinkReport[], audits: number}}} Stats
 * @typedef {{type: 'finished', ending: string, message: string, complete: boolean, stats: Stats}} Finished
 * @typedef {{type: 'started', head: Head, plan: Plan} | {type: 'rows', rows: Row[], guessed: boolean}
 *   | {type: 'warning', url: string, message: string} | {type: 'progress', stats: Stats} | Finished} Message
 */

/**
 * Sends a query, and yields its messages as they come. Throws the daemon's words if it is refused.
 * @param {URLSearchParams} parameters
 * @param {string} token
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<Message>}
 */
export async function* ask(parameters, token, signal) {
  const headers = new Headers({ Accept: 'application/x-ndjson' });
  if (token) headers.set('Authorization', `Bearer ${token}`);
  const response = await fetch('sparql', { method: 'POST', body: parameters, headers, signal });
  if (!response.ok || !response.body) throw new Error((await response.text()).trimEnd());

  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = piece.value.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() || '';
    for (const line of lines) yield JSON.parse(line);
  }
}

/** @param {NodeReport} node */
export const prunedAt = node => node.pruned.reduce((sum, { lookups }) => sum + lookups, 0);
