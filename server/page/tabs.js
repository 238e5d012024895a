// The tabs above the results.

import { byId } from './dom.js';

const tabs = [...byId('tabs', HTMLElement).children];

/** @param {string} panel */
export function selectTab(panel) {
  for (const tab of tabs) {
    const own = String(tab.getAttribute('aria-controls'));
    tab.setAttribute('aria-selected', String(own === panel));
    byId(own, HTMLElement).hidden = own !== panel;
  }
}

for (const tab of tabs) tab.addEventListener('click', () => selectTab(String(tab.getAttribute('aria-controls'))));
