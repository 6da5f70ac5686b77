// Building blocks. Text only ever becomes text nodes, so no name from the input can turn into markup.
import {rowsOfTable, saveCsv} from './csv.js';

/** Makes an element from "tag.class", optional attributes, and children. Null, false and nested lists are fine. */
export function h(selector, ...parts) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag || 'div');
  element.classList.add(...classes.filter(Boolean));
  if (parts[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(parts.shift())) {
      if (name === 'style') Object.entries(value).forEach(([key, text]) => element.style.setProperty(key, text));
      else if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
      else if (value != null && value !== false) element.setAttribute(name, value);
    }
  }
  element.append(...flatten(parts));
  return element;
}

export const flatten = parts => [parts].flat(Infinity).filter(part => part != null && part !== false);

export const card = (title, aside, ...content) =>
  h('section.card', h('header', h('h2', title), aside && h('.aside', aside)), content);

/** Gives a card an id, so that a link can lead to it. */
export const named = (id, section) => Object.assign(section, {id});

export const empty = (title, advice) => h('.empty', h('strong', title), advice && h('span', advice));

export const badge = (tone, text) => h(`span.badge.${tone}`, text);

export const swatch = (color, shape = 'fill') => h(`i.swatch.${shape}`, {style: {'--color': `var(--${color})`}});

export const tile = ({id, label, value, unit, note, color, tone}) =>
  h(`.tile.${tone ?? ''}`, {id},
    h('.label', color && swatch(color), label),
    h('.value', h('b', value), unit && h('small', unit)),
    h('.note', note));

/** A column has a title and a cell function; `number` aligns it right, `wrap` marks prose, and `head` replaces its heading. */
export function bareTable(columns, rows, total) {
  const line = row => h('tr', columns.map(column =>
    h(`td.${column.number ? 'number' : ''}.${column.wrap ? 'wrap' : ''}`, {'data-label': column.title}, column.cell(row))));
  return h('.scroll', h(`table.${columns.length > 4 || columns.some(column => column.wrap) ? 'wide' : ''}`,
    h('thead', h('tr', columns.map(column =>
      h(`th.${column.number ? 'number' : ''}`, {scope: 'col', 'aria-sort': column.sorted}, column.head ?? column.title)))),
    h('tbody', rows.map(line)),
    total && h('tfoot', line(total))));
}

/** Saves a table that is all on the page, under the title of its card. */
export const saveButton = element => h('.table-tools', h('button.csv', {type: 'button', 'aria-label': 'Save this table as CSV',
  onclick: () => saveCsv(element.closest('.card').querySelector('h2').textContent, rowsOfTable(element))}, 'CSV'));

/** A table with all its rows, and perhaps a last one for their total. */
export function table(columns, rows, {total} = {}) {
  const box = bareTable(columns, rows, total);
  return [box, saveButton(box.firstChild)];
}
