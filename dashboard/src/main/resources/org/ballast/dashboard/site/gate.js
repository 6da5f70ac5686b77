import {badge, card, empty, h, named, table, tile} from './dom.js';
import {href, parameter} from './address.js';
import {choice, heading, neighbour, paged, search, segments} from './controls.js';
import {NOTHING, costNote, count, delivery, duration, frameName, hourOf, isDirect, moment, money, number, plain, rough, sentence, signed, standing, zone} from './words.js';
import {priceSpread} from './gates.js';
import {meritOrder} from './merit.js';
import {orderColumns, reasonChips} from './reasons.js';
import {gateCosts} from './costs.js';
import {INSTRUCTION} from './instructions.js';

const SOLVES = {optimal: ['good', 'Optimal'], feasible: ['warn', 'Stopped at the time limit'], failed: ['bad', 'Failed']};

function figures({gate, timing, welfare, matched_mwh: matched}) {
  const market = gate.process !== 'bm';
  return h('.tiles',
    tile({id: 'solver', label: 'Solver', value: {feasible: 'Time limit'}[gate.solve] ?? (gate.solve ? plain(gate.solve) : NOTHING),
      tone: {feasible: 'warn', failed: 'bad'}[gate.solve], note: gate.solve ? `gap ${money(gate.gap)}` : 'no solve has ended'}),
    tile({id: 'up', label: 'Activated up', value: number(gate.up_mwh), unit: 'MWh', note: market && matched != null && `${rough(matched)} MWh met other BSP orders`}),
    tile({id: 'down', label: 'Activated down', value: number(gate.down_mwh), unit: 'MWh'}),
    market
      ? tile({id: 'price', label: 'Clearing price', value: gate.lowest_price == null ? 'None' : priceSpread(gate), note: 'per MWh, over zones and steps'})
      : tile({id: 'unserved', label: 'Unserved', value: number(gate.unserved_mwh), unit: 'MWh', tone: gate.unserved_mwh > 0 ? 'bad' : null,
        note: `${number(gate.spilled_mwh)} MWh spilled`}),
    tile({id: 'cost', label: 'Net cost', value: money(gate.cost), note: welfare == null ? costNote(gate) : `welfare ${money(welfare)}`}),
    tile({label: 'Decided in', value: duration(timing?.took_seconds),
      note: timing && (timing.allowed_seconds == null ? 'no deadline' : `of ${duration(timing.allowed_seconds)} allowed`)}));
}

function curves(view) {
  const market = view.gate.process !== 'bm';
  const chosen = parameter('zone');
  const prices = view.prices.filter(price => price.start === view.step && (!chosen || price.subject === chosen));
  const steps = view.steps.map(step => [step, hourOf(step)]);
  return card(market ? 'Merit order' : 'Activations in merit order',
    [view.zones.length > 1 && choice('zone', 'Zone', [['', 'All zones'], ...view.zones.map(name => [name, name])]),
      steps.length > 6 ? choice('step', 'Step', steps, view.step) : steps.length > 1 && segments('step', 'Step', steps, view.step),
      market && segments('curve', 'Extent', [['', 'Near the need'], ['whole', 'Whole curve']], parameter('curve') ?? '')],
    h('.pair', ['up', 'down'].map(direction => meritOrder(view[direction], direction, prices, view.gate.process, parameter('curve') === 'whole'))),
    market && h('p.footnote', 'A thermal unit’s blocks exclude each other, so each unit is drawn with its accepted block, or else its largest. ',
      'Accepted and asked differ where areas net their needs, trade across a border, or BSP orders meet each other.'));
}

function needs(view) {
  if (!view.needs.length) return card('Needs', null, empty('No need yet', 'Needs are computed when the deciding gate closes.'));
  const market = view.gate.process !== 'bm';
  const figure = (title, key, write = number) => ({title, number: true, cell: row => write(row[key])});
  return card('Needs', market ? `on the step from ${hourOf(view.step)}; positive is short` : 'positive is short', table([
    {title: 'Area', cell: row => [row.area, row.units_without_plan > 0 && [' ', badge('warn', `${count(row.units_without_plan, 'unit')} without a plan`)]]},
    !market && {title: 'Step', cell: row => hourOf(row.start)},
    figure('Need (MW)', 'need_mw', signed),
    market && figure('Asked (MW)', 'submitted_mw', signed),
    figure('Covered (MW)', 'covered_mw', signed),
    !market && figure('Unserved (MWh)', 'unserved_mwh', value => h(`span.${value > 0 ? 'bad' : ''}`, number(value))),
    !market && figure('Spilled (MWh)', 'spilled_mwh'),
    !market && figure('Cost', 'cost', money)].filter(Boolean), view.needs.filter(row => !market || row.start === view.step)));
}

const prices = view => card('Clearing prices', 'per MWh', view.gate.solve == null ? empty('No auction result') : table([
  {title: 'Zone', cell: name => name},
  ...view.steps.map(step => ({title: hourOf(step), number: true, cell: name => {
    const price = view.prices.find(each => each.subject === name && each.start === step);
    return price ? money(price.value) : h('span.muted', 'no price');
  }}))], view.zones));

function flowRow(flow) {
  const forward = !(flow.mw < 0);
  const capacity = forward ? flow.max_flow : -flow.min_flow;
  const size = Math.abs(flow.mw);
  const closed = flow.max_flow === 0 && flow.min_flow === 0;
  const full = size > 0 && size > capacity - 0.002;
  return h('.flow',
    h('span', forward ? `${flow.from} → ${flow.to}` : `${flow.to} → ${flow.from}`),
    h('span', full && badge('warn', 'Full'), ' ', closed ? 'no capacity' : [h('b', flow.mw == null ? NOTHING : rough(size)), ` of ${rough(capacity)} MW`]),
    h(`.gauge.${full ? 'warn' : ''}`, h('i', {style: {width: `${capacity ? 100 * size / capacity : 0}%`}})));
}

function flows(view) {
  const shown = view.flows.filter(flow => flow.start === view.step);
  return card('Border flows', `on the step from ${hourOf(view.step)}`,
    shown.length ? h('.scroll', shown.map(flowRow)) : empty('No border capacity in this auction'));
}

function orders(view) {
  return card('Orders',
    [search('Search orders and units'),
      choice('party', 'Party', [['', 'BSP and TSO'], ['bsp', 'BSP'], ['tso', 'TSO']]),
      choice('direction', 'Direction', [['', 'Up and down'], ['up', 'Up'], ['down', 'Down']])],
    reasonChips(view.reasons),
    paged(Object.values(orderColumns(view.gate.id)), view.orders, Object.keys(view.reasons).length ? 'No order matches' : 'No order was placed', {csv: 'orders'}));
}

const solves = view => card('Solves', null, view.solves.length ? table([
  {title: 'Area', cell: solve => solve.area},
  {title: 'Status', cell: solve => badge(...SOLVES[solve.status])},
  {title: 'Gap', number: true, cell: solve => money(solve.gap)},
  {title: 'Note', wrap: true, cell: solve => solve.detail}], view.solves) : empty('No solve has ended'));

function activations(view) {
  const {unit, zone: where, start, mw, price, costs, answer, why} = INSTRUCTION;
  const market = view.gate.process !== 'bm';
  const step = {...start, cell: each => [delivery(each), each.start >= view.gate.end && each.purpose === 'balance' && [' ', badge('quiet', 'Tail')]]};
  return named('activations', card('Activations', market ? null : ['prices are as bid', search('Search units')],
    paged([unit, where, step, mw, price, ...costs, answer, why], view.activations,
      !market && parameter('q') ? 'No activation matches' : 'Nothing was activated', market ? {name: 'activations'} : {csv: 'activations'})));
}

export const gate = {
  section: 'Gates',
  api: () => 'gate',
  render(view, status) {
    const provider = status.caller.role === 'provider';
    const {gate: frame} = view;
    const market = frame.process !== 'bm';
    const last = isDirect(frame) ? 'Its book' : market ? (frame.status == null && !view.needs.length ? 'BSP gate' : 'TSO gate') : 'Run';
    return [
      heading(frameName(frame), [badge(...standing(frame)), ` ${last} closed ${moment(frame.time)} · times in ${zone.name} · ${frame.id}`],
        !market && !provider && h('a.button', {href: href('ahead', {gate: frame.id})}, 'The hours after it'),
        neighbour('gate', 'id', view.previous, '‹ Previous'), neighbour('gate', 'id', view.next, 'Next ›')),
      frame.detail ? h('p.alert', h('strong', `${plain(frame.status)}. `), sentence(frame.detail))
        : market && view.solves.filter(solve => solve.detail).map(solve => h('p.alert.warn', h('strong', 'Solver: '), solve.detail)),
      !view.complete && h('p.alert.warn', h('strong', 'Some orders are missing. '), 'They are still being read, or are older than the dashboard reads back.'),
      Object.entries(view.notes).map(([area, note]) => h('p.alert.warn', h('strong', `${area}: `), note)),
      figures(view),
      provider && h('p.muted', 'Prices, needs and totals are the whole market’s. The curves, orders and activations are yours alone.'),
      curves(view),
      market ? [h('.trio', needs(view), prices(view), flows(view)), orders(view)] : h('.pair', needs(view), solves(view)),
      frame.status && gateCosts(frame, view.costs),
      activations(view)];
  },
};
