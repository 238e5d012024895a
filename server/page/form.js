// The query and a field for each option of the command line, from the list that the daemon sends.

import { byId, html } from './dom.js';
import { Editor } from './editor.js';

/**
 * @typedef {import('./protocol.js').Option} Option
 * @typedef {{inputs: HTMLElement[], get: () => string[], set: (values: string[]) => void}} Control
 *   Its values leave out a default, so that the daemon's own holds.
 * @typedef {Control & {option: Option, key: string, element: HTMLElement}} Field
 */

/** These stand beside the query, and all others in a group under their heading. */
const MAIN_OPTIONS = ['--mode', '--recall'];

/** Space, and the invisible characters that come along when text is pasted. */
const BLANK_EDGES = /^[\s\p{Cf}]+|[\s\p{Cf}]+$/gu;

const USER_AND_PASSWORD = /\/\/[^/?#]*@/g;

const checkbox = () => /** @type {HTMLInputElement} */ (html('input', { type: 'checkbox' }));

/** @returns {Control} */
function flagControl() {
  const box = checkbox();
  const set = (/** @type {string[]} */ values) => { box.checked = values.includes('true'); };
  return { inputs: [box], get: () => (box.checked ? ['true'] : []), set };
}

/** @type {(option: Option) => Control} */
function choicesControl({ choices }) {
  const boxes = choices.map(checkbox);
  return {
    inputs: [html('div', { class: 'choices' }, boxes.map((box, i) => html('label', {}, [box, choices[i]])))],
    get: () => choices.filter((_, i) => boxes[i].checked),
    set: values => boxes.forEach((box, i) => { box.checked = values.includes(choices[i]); }),
  };
}

/** @type {(option: Option) => Control} */
function choiceControl({ choices, default_value: usual }) {
  const names = choices.includes(usual) ? choices : ['', ...choices];
  const select = /** @type {HTMLSelectElement} */ (
    html('select', {}, names.map(name => html('option', { value: name }, [name || 'default']))));
  return {
    inputs: [select],
    get: () => (select.value === usual || select.value === '' ? [] : [select.value]),
    set: ([value]) => { select.value = [value, usual, ''].find(name => names.includes(name)) || ''; },
  };
}

/** @type {(option: Option) => Control} */
function textControl({ repeats, secret, value_name: valueName, default_value: usual }) {
  const placeholder = usual || `${valueName.replaceAll("'", '')}${repeats ? ', one a line' : ''}`;
  const attributes = { placeholder, spellcheck: 'false', autocapitalize: 'off' };
  const input = /** @type {HTMLInputElement} */ (repeats ? html('textarea', { ...attributes, rows: 2 })
    : html('input', { ...attributes, type: secret ? 'password' : 'text' }));
  const separator = repeats && !valueName.includes(' ') ? /\s+/ : '\n';
  return {
    inputs: [input],
    get: () => input.value.split(separator).map(value => value.replace(BLANK_EDGES, '')).filter(Boolean),
    set: values => { input.value = (repeats ? values : values.slice(-1)).join('\n'); },
  };
}

/** @param {Option} option */
function controlOf(option) {
  if (!option.value_name) return flagControl();
  if (option.choices.length === 0) return textControl(option);
  return option.repeats ? choicesControl(option) : choiceControl(option);
}

/** @type {(option: Option) => Field} */
function fieldOf(option) {
  const control = controlOf(option);
  const key = option.name.slice(2);
  const id = `option-${key}`;
  control.inputs[0].id = id;
  const label = html('label', { for: id }, [option.name]);
  const help = html('small', {}, [option.help]);
  const parts = option.value_name ? [label, ...control.inputs] : [html('div', {}, [...control.inputs, label])];
  return { ...control, option, key, element: html('fieldset', { title: option.help }, [...parts, help]) };
}

export class QueryForm {
  /** @param {Option[]} options */
  constructor(options) {
    this.query = byId('query', HTMLTextAreaElement);
    this.editor = new Editor(this.query, byId('colours', HTMLElement));
    this.fields = options.map(fieldOf);
    const isMain = (/** @type {Field} */ field) => MAIN_OPTIONS.includes(field.option.name);
    byId('main-options', HTMLElement).append(...this.fields.filter(isMain).map(field => field.element));
    this.groups = [...new Set(options.map(option => option.heading))].map(heading => {
      const fields = this.fields.filter(field => field.option.heading === heading && !isMain(field));
      const summary = html('summary');
      const element = /** @type {HTMLDetailsElement} */ (
        html('details', {}, [summary, html('div', {}, fields.map(field => field.element))]));
      return { heading, fields, summary, element };
    });
    byId('option-groups', HTMLElement).append(...this.groups.map(group => group.element));
    byId('form', HTMLFormElement).addEventListener('input', () => this.refresh());
    byId('form', HTMLFormElement).addEventListener('change', () => this.refresh());
  }

  /** What may go into a link or a draft: the query, and each option that is no secret, without its dashes. */
  state() {
    const state = new URLSearchParams({ query: this.query.value });
    for (const field of this.fields.filter(({ option }) => !option.secret)) {
      for (const value of this.valuesOf(field)) state.append(field.key, value.replace(USER_AND_PASSWORD, '//'));
    }
    return state;
  }

  /** The parameters for /sparql. */
  request() {
    const request = new URLSearchParams({ query: this.query.value });
    for (const field of this.fields) {
      for (const value of this.valuesOf(field)) request.append(field.option.name, value);
    }
    return request;
  }

  /**
   * Opens the groups in which it sets something, since a link's options must not act unseen.
   * @param {URLSearchParams} state
   */
  fill(state) {
    this.query.value = state.get('query') || '';
    for (const field of this.fields) {
      if (!field.option.secret) field.set(state.getAll(field.key));
      else if (state.has('mirror')) field.set([]); // A stranger's link must not divert a secret to its own host.
    }
    this.refresh();
    for (const { element, fields } of this.groups) element.open = fields.some(field => this.valuesOf(field).length > 0);
    this.editor.paint();
  }

  /** @param {Field} field */
  valuesOf(field) {
    return field.element.hasAttribute('disabled') ? [] : field.get();
  }

  /** An option whose help starts with the name of a mode, as in "paper: ...", acts only in that mode. */
  refresh() {
    const mode = byId('option-mode', HTMLSelectElement);
    for (const { option, element } of this.fields) {
      const needed = [...mode.options].find(({ value }) => option.help.startsWith(`${value}:`));
      element.toggleAttribute('disabled', needed !== undefined && needed.value !== mode.value);
    }
    for (const { heading, fields, summary } of this.groups) {
      const set = fields.filter(field => this.valuesOf(field).length > 0).length;
      summary.textContent = set > 0 ? `${heading} (${set} set)` : heading;
    }
  }
}
