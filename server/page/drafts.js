// What the user has typed, kept for as long as the browser's tab lives. Each entry of the tab's history can have a
// draft, so a reload, Back and Forward bring it back. Those whose entry is gone can still be chosen from a list.

const STORAGE_KEY = 'wend-drafts';
const MAX_DRAFTS = 20;

/** @typedef {{id: string, state: string}} Draft The state is that of the form, as the query of a URL. */

/** @returns {Draft[]} */
function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(STORAGE_KEY) || '[]');
  } catch {
    return []; // The browser may forbid storage.
  }
}

export class Drafts {
  constructor() {
    /** The newest first. */
    this.all = stored();
  }

  /** That of the present entry of the history, if it has one. */
  current() {
    return this.all.find(({ id }) => history.state && id === history.state.draft);
  }

  /** @param {URLSearchParams} form */
  keep(form) {
    if (!history.state) history.replaceState({ draft: `${Date.now()}-${Math.random()}` }, '');
    const id = history.state.draft;
    this.all = [{ id, state: String(form) }, ...this.all.filter(draft => draft.id !== id)].slice(0, MAX_DRAFTS);
    for (let kept = this.all.length; kept > 0; --kept) {
      try {
        sessionStorage.setItem(STORAGE_KEY, JSON.stringify(this.all.slice(0, kept)));
        return;
      } catch {
        // The storage is full, so the oldest last only until a reload.
      }
    }
  }
}

/**
 * The start of a draft's query, after its prologue.
 * @param {Draft} draft
 */
export function titleOf(draft) {
  const query = new URLSearchParams(draft.state).get('query') || '';
  return query.replace(/\b(PREFIX\s+\S*|BASE)\s*<[^>]*>/gi, '').replace(/\s+/g, ' ').trim().slice(0, 60) || '(empty)';
}
