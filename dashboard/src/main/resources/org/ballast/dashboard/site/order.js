import {card, empty, h, table, tile} from './dom.js';
import {heading} from './controls.js';
import {NOTHING, count, delivery, hours, money, number, sentence, zone} from './words.js';
import {gateLink} from './gates.js';
import {LIMIT_COLUMNS, directionOf, kindOf, orderColumns, reasonOf, unitLink, volumeOf} from './reasons.js';

const COUPLINGS = {
  exclusion: ['Exclusion', 'at most one is accepted'],
  parent_children: ['Parent and children', 'the others are accepted only with the first'],
  identical_ratio: ['Identical ratio', 'all are rejected, or all accepted at the same share'],
  multipart: ['Multipart', 'each needs those before it accepted in full']};

function coupling(tie, view) {
  const [title, meaning] = COUPLINGS[tie.type];
  const {id, start, direction, kind, volume, price, accepted, reason} = orderColumns(view.gate.id);
  // An exclusion lists one order for each block, so its rows show the whole blocks.
  const forBlocks = tie.type === 'exclusion';
  const marked = {...id, cell: order => order.id === view.order.id ? h('b.id', 'This order')
    : forBlocks && order.block && order.block === view.order.block ? h('b.id', 'This order’s block') : id.cell(order)};
  const span = block => hours(block.start, block.end);
  const mwh = (order, mw) => mw * (Date.parse(order.end) - Date.parse(order.start)) / 3600000;
  const columns = forBlocks
    ? [marked, {title: 'Delivery', cell: order => span(order.whole_block ?? order)}, direction, kind,
      {title: 'Energy (MWh)', number: true, cell: order => volumeOf(order.whole_block
        ? {min_mw: order.whole_block.min_mwh, max_mw: order.whole_block.max_mwh}
        : {min_mw: mwh(order, order.min_mw), max_mw: mwh(order, order.max_mw)})},
      price,
      {title: 'Accepted (MWh)', number: true,
        cell: order => number(order.accepted_mw == null ? null : order.whole_block?.accepted_mwh ?? mwh(order, order.accepted_mw))},
      reason]
    : [marked, start, {title: 'Its block', cell: order => order.whole_block ? span(order.whole_block) : NOTHING},
      direction, kind, volume, price, accepted, reason];
  return card(`${title}: ${meaning}`, `${count(tie.size, 'order')} · ${tie.id}`, table(columns, tie.orders));
}

export const order = {
  section: 'Gates',
  api: () => 'order',
  render(view) {
    const {order: row, gate} = view;
    const [tone, name, meaning] = reasonOf(row.reason);
    const prices = [...new Set(view.prices.map(price => money(price.value)))];
    const owner = row.party === 'tso' ? 'the TSO' : view.known_unit ? h('span', {id: 'unit'}, unitLink(row.unit, gate.id)) : row.unit || 'an outside BSP';
    return [
      heading(`Order ${row.id}`, ['From ', owner, ` in zone ${row.zone}, for ${delivery(row)} (${zone.name}), at `, gateLink(gate)]),
      h(`section.card.verdict.${tone}`, h('h2', {id: 'reason'}, name), h('p', meaning), row.detail ? h('p.muted', sentence(row.detail)) : null),
      h('.tiles',
        tile({label: 'Direction', value: directionOf(row), note: `${kindOf(row).toLowerCase()} order`}),
        tile({label: 'Volume', value: volumeOf(row), unit: 'MW', note: row.status === 'offered' ? 'as first offered' : `${row.status} at the TSO gate`}),
        tile({id: 'price', label: 'Its price', value: money(row.price), note: 'per MWh'}),
        tile({label: 'Clearing price', value: prices.join(', ') || 'None', note: `per MWh, in ${row.zone}`}),
        tile({id: 'accepted', label: 'Accepted', value: number(row.accepted_mw), unit: 'MW',
          note: row.make_whole > 0 && `plus ${money(row.make_whole)} to cover its loss`})),
      row.party === 'bsp' && card('Rules that limited it', null, view.limits.length
        ? table(LIMIT_COLUMNS, view.limits)
        : empty('No rule cut this offer')),
      view.couplings.map(tie => coupling(tie, view))];
  },
};
