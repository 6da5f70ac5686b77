// The words for why an order got its volume, and for the rules that limit offers.
import {badge, h} from './dom.js';
import {change, link, parameter} from './address.js';
import {NOTHING, hours, money, number, plain} from './words.js';

/** By reason: its tone, its name and what it means. */
const REASONS = {
  accepted: ['good', 'Accepted', 'The auction took all of it.'],
  partly_accepted: ['open', 'Partly accepted', 'The auction took part of it.'],
  out_of_the_money: ['quiet', 'Out of the money', 'At the clearing price of its zone it would have made a loss, or no gain.'],
  excluded: ['quiet', 'Excluded', 'Another order that was accepted excludes it, or a block took its place.'],
  too_large: ['warn', 'Too large', 'Its minimum is more than the auction could use.'],
  line_full: ['warn', 'Line full', 'It was passed over for a line, or for a row of the flow-based domain.'],
  border_full: ['warn', 'Border full', 'It was wanted elsewhere, but the border had no capacity left.'],
  no_counterpart: ['quiet', 'No counterpart', 'Nothing on the other side was left to match it.'],
  coupled: ['quiet', 'Coupled', 'It goes only with other orders, and together they were not worth accepting.'],
  withdrawn: ['warn', 'Withdrawn', 'The unit could no longer deliver it at the TSO gate, or an outside bid replaced it.'],
  invalid: ['bad', 'Invalid', 'The auction refused it.'],
  auction_failed: ['bad', 'Auction failed', 'The auction failed, so nothing was accepted.'],
  undecided: ['quiet', 'Undecided', 'No auction has decided on it.']};

const KINDS = {plain: 'Plain', start: 'Start', start_top: 'Above the start', stop: 'Stop'};

export const reasonOf = label => REASONS[label ?? 'undecided'] ?? ['quiet', plain(label), ''];
export const reasonBadge = order => badge(...reasonOf(order.reason));
export const kindOf = ({kind}) => KINDS[kind] ?? plain(kind);
export const directionOf = ({direction}) => direction === 'up' ? '▲ Up' : '▼ Down';
export const volumeOf = ({min_mw: min, max_mw: max}) =>
  min === max ? `exactly ${number(max)}` : `${number(min)} to ${number(max)}`;
export const unitLink = (name, gate) => link('unit', {name, gate}, name);

export const portfolioName = name => name || 'No portfolio';
export const portfolioLink = name => link('portfolio', {name}, portfolioName(name));

/** How many orders ended for each reason, as buttons that filter their table. */
export function reasonChips(reasons) {
  const chosen = parameter('reason');
  return h('.chips', Object.entries(reasons).map(([reason, n]) => {
    const [tone, name, meaning] = reasonOf(reason);
    return h(`button.badge.${tone}`, {id: `reason-${reason}`, type: 'button', title: meaning, 'aria-pressed': String(reason === chosen),
      onclick: () => change({reason: reason === chosen ? null : reason, page: null})}, `${name}: ${number(n)}`);
  }));
}

/** The columns of an order, by name. */
export const orderColumns = gate => ({
  id: {title: 'Order', sort: 'id', cell: order => h('span.id', {title: order.id}, link('order', {gate, id: order.id}, order.id))},
  unit: {title: 'Unit', sort: 'unit', cell: order => order.party === 'tso' ? 'TSO' : order.unit ? unitLink(order.unit, gate) : NOTHING},
  zone: {title: 'Zone', sort: 'zone', cell: order => order.zone},
  start: {title: 'Delivery', sort: 'start', cell: order => hours(order.start, order.end)},
  direction: {title: 'Direction', sort: 'direction', cell: directionOf},
  kind: {title: 'Kind', sort: 'kind', cell: order => kindOf(order) + (order.status === 'reduced' ? ', reduced' : '')},
  volume: {title: 'Volume (MW)', sort: 'max_mw', number: true, cell: volumeOf},
  price: {title: 'Price per MWh', sort: 'price', number: true, cell: order => money(order.price)},
  accepted: {title: 'Accepted (MW)', sort: 'accepted_mw', number: true, cell: order => number(order.accepted_mw)},
  reason: {title: 'Outcome', sort: 'reason', cell: order => h('span', {title: order.detail || reasonOf(order.reason)[2]}, reasonBadge(order))}});

export const LIMIT_COLUMNS = [
  {title: 'Rule', cell: limit => h('span.rule', limit.rule)},
  {title: 'Delivery', cell: limit => hours(limit.start, limit.end)},
  {title: 'Offer', cell: limit => `${directionOf(limit)}, ${kindOf(limit).toLowerCase()}`},
  {title: 'Before (MW)', number: true, cell: limit => number(limit.from_mw)},
  {title: 'After (MW)', number: true, cell: limit => limit.to_mw === 0 ? 'removed' : number(limit.to_mw)},
  {title: 'Why', wrap: true, cell: limit => limit.detail}];
