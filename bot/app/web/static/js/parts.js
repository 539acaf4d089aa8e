// Small pieces that several views use.
import { fill, h } from './dom.js';
import { RESULTS, sentence } from './words.js';

export const chip = (text, tone = 'plain') => h(`span.chip.${tone}`, text);
export const typeChip = (type, text = type) => h('span.chip', { 'data-type': type }, text);
export const dot = (type) => h('span.dot', { 'data-type': type, title: type });
export const meter = (share, tone = '') => h(`span.meter.${tone}`, { '--share': `${share * 100}%` });
export const resultChip = (result) => (result ? chip(RESULTS[result], result) : chip('Unfinished'));
export const notice = (text, tone = 'bad') => h(`p.notice.${tone}`, { role: 'alert' }, sentence(text));
export const button = (selector, label, onclick) => h(`button${selector}`, { type: 'button', onclick }, label);
export const link = (selector, label, path) => h(`a${selector}`, { href: `#/${path}` }, label);

export function heading(title, subtitle, ...actions) {
  return h('header.row.spread', h('', h('h1', title), h('p.muted', subtitle)), h('.row', actions));
}

export function card(title, ...content) {
  const [name, ...beside] = [title].flat();
  return h('section.card.stack.tight', h('header.row.spread', h('h2', name), beside), content);
}

export const empty = (title, text, ...actions) => h('section.card.empty', h('h2', title), h('p', text), h('.row', actions));

/** Each item is a name, a value and a note. */
export function tiles(items) {
  const tile = ([name, value, note]) => h('.card', h('dt', name), h('dd.value', value), h('dd.muted.small', note));
  return h('dl.tiles', items.map(tile));
}

/** Each column is a title, a function of the row and the classes of its cells. */
export function table(columns, rows, classes = '') {
  const head = h('tr', columns.map(([title, , kind = '']) => h(`th${kind}`, { scope: 'col' }, title)));
  const body = rows.map((row) => h('tr', columns.map(([, cell, kind = '']) => h(`td${kind}`, cell(row)))));
  return h(`.scroll${classes}`, h('table', h('thead', head), h('tbody', body)));
}

export const field = (label, control) => h('label.field', h('span', label), control);

/** Each option is a value and its label. */
export function select(name, options, chosen) {
  const option = ([value, label]) => h('option', { value: String(value), selected: value === chosen }, label);
  return h('select', { name }, options.map(option));
}

/** Wraps a listener so that its failure is shown in `box`. */
export function reporting(box, action) {
  return async (...values) => {
    fill(box);
    try {
      await action(...values);
    } catch (error) {
      if (error.name !== 'AbortError') fill(box, notice(error.message));
    }
  };
}

export function dropZone(title, hint, take) {
  const input = h('input', { type: 'file' });
  const zone = h('label.drop', input, h('strong', title), h('span.muted.small', hint));
  input.addEventListener('change', async () => {
    if (input.files.length) await take(input.files[0]);
    input.value = '';
  });
  for (const name of ['dragenter', 'dragleave', 'drop']) {
    input.addEventListener(name, () => zone.classList.toggle('over', name === 'dragenter'));
  }
  return zone;
}
