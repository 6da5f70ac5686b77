// Controls that change the page's URL. Each has an id, by which it keeps the focus when the page is drawn again.
import {bareTable, empty, h} from './dom.js';
import {change, csvUrl, href, parameter} from './address.js';
import {frameName, moment, number} from './words.js';

const TYPING_MILLIS = 200;

/** Options are [value, text] pairs. */
export const choice = (name, label, options, current = parameter(name) ?? '', pick = value => change({[name]: value, page: null})) =>
  h('select', {id: `choose-${name}`, 'aria-label': label, onchange: event => pick(event.target.value)},
    options.map(([value, text]) => h('option', {value, selected: value === current && ''}, text)));

export const auctionChoice = ({gates, gate}) => choice('gate', 'Auction',
  (gates.some(each => each.id === gate.id) ? gates : [gate, ...gates]).toReversed().map(each => [each.id, frameName(each)]), gate.id);

/** A link to the same page for another gate, if there is one. */
export const neighbour = (path, name, id, text) => h(`a.button.${id ? '' : 'disabled'}`, {href: id && href(path, {[name]: id})}, text);

export const segments = (name, label, options, current) =>
  h('.segments', {role: 'group', 'aria-label': label}, options.map(([value, text]) =>
    h('button', {id: `${name}-${value}`, type: 'button', 'aria-pressed': String(value === current), onclick: () => change({[name]: value})}, text)));

let typing;

export const search = placeholder => h('input', {id: 'search', type: 'search', placeholder, 'aria-label': placeholder,
  value: parameter('q'), oninput: event => {
    clearTimeout(typing);
    typing = setTimeout(() => change({q: event.target.value, page: null}), TYPING_MILLIS);
  }});

const step = (id, text, label, enabled, parameters) =>
  h('button', {id, type: 'button', 'aria-label': label, disabled: !enabled && '', onclick: () => change(parameters)}, text);

/** Picks how much time is shown, and moves through what the dashboard keeps. */
export function period(window) {
  const moved = sign => {
    const to = Date.parse(window.to) + sign * window.hours * 3600000;
    return {to: to >= Date.parse(window.latest) ? null : new Date(to).toISOString()};
  };
  return h('.controls',
    h('span.muted', `${moment(window.from)} to ${moment(window.to)}`),
    h('.segments',
      step('earlier', '‹', 'Earlier', window.from > window.earliest, moved(-1)),
      step('later', '›', 'Later', window.to < window.latest, moved(1))),
    segments('hours', 'Period', [[6, '6 h'], [24, '24 h'], [72, '3 days'], [168, '7 days']], window.hours));
}

function sortable(column, own) {
  if (!column.sort) return column;
  const sort = parameter(own('sort'));
  const sorted = sort === column.sort ? 'ascending' : sort === `-${column.sort}` ? 'descending' : null;
  const next = sorted === 'ascending' ? `-${column.sort}` : sorted ? null : column.sort;
  return {...column, sorted, head: h('button', {id: own(`sort-${column.sort}`), type: 'button',
    onclick: () => change({[own('sort')]: next, [own('page')]: null})}, column.title)};
}

/**
 * One page of a table that the server sorts and filters. `csv` is its field in the answer. Any but the page's main table
 * has a `name`, which is that field too and goes before its parameters and ids.
 */
export function paged(columns, {rows, total, page, pages, size}, nothing, {name, csv = name ?? 'rows'} = {}) {
  if (!total) return empty(nothing);
  const own = word => name ? `${name}_${word}` : word;
  const turn = (id, text, label, enabled, to) => step(own(id), text, label, enabled, {[own('page')]: to});
  const first = (page - 1) * size + 1;
  return [
    bareTable(columns.map(column => sortable(column, own)), rows),
    h('.pager',
      h('span.muted', {id: own('rows')}, `${number(first)}–${number(first + rows.length - 1)} of ${number(total)}`),
      pages > 1 && h('.segments',
        turn('first-page', '«', 'First page', page > 1, null),
        turn('previous-page', '‹', 'Previous page', page > 1, page - 1),
        turn('next-page', '›', 'Next page', page < pages, page + 1),
        turn('last-page', '»', 'Last page', page < pages, pages)),
      h('a.button.csv', {id: own('csv'), href: csvUrl(csv), download: '', 'aria-label': 'Save all the rows of this table as CSV'}, 'CSV'))];
}

export const heading = (title, note, ...aside) =>
  h('.heading', h('div', h('h1', title), note && h('p.muted', note)), h('.controls', aside));
