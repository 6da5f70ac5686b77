import {card, empty, h, swatch, table, tile} from './dom.js';
import {link, parameter} from './address.js';
import {choice, heading, paged, period, search} from './controls.js';
import {NOTHING, PROCESSES, count, delivery, frameName, moment, money, nowOf, number, plain, rough, signed, zone} from './words.js';
import {chart, legend, spansOf, stacked} from './chart.js';
import {LIMIT_COLUMNS, orderColumns, unitLink} from './reasons.js';

const TYPES = ['thermal', 'hydro', 'storage', 'wind', 'solar', 'flexible_load', 'load', 'non_dispatchable'];

export const units = {
  section: 'Units',
  api: () => 'units',
  render: page => [
    heading('Units', `Every unit that has offered or been given a position. Times are in ${zone.name}.`),
    card('Fleet', [search('Search names, zones, portfolios'), choice('type', 'Type', [['', 'All types'], ...TYPES.map(type => [type, plain(type)])])],
      paged([
        {title: 'Unit', sort: 'name', cell: each => unitLink(each.name)},
        {title: 'Type', sort: 'type', cell: each => plain(each.type) || NOTHING},
        {title: 'Zone', sort: 'zone', cell: each => each.zone},
        {title: 'Portfolio', sort: 'portfolio', cell: each => each.portfolio || NOTHING},
        {title: 'Last activated for', sort: 'activated_at', cell: each => moment(each.activated_at)},
        {title: 'By (MW)', number: true, cell: each => signed(each.activated_mw)}],
      page, parameter('q') || parameter('type') ? 'No unit matches' : 'No unit has offered or been given a position yet'))],
};

const mwh = activation => activation.mw * (Date.parse(activation.end) - Date.parse(activation.start)) / 3600000;
const sum = values => values.reduce((total, value) => total + value, 0);
const frameId = ({process, frame_start: start}) => `${process}-${start.slice(0, 16).replace(/[-:]/g, '')}Z`;

function activationSeries(activations) {
  return stacked(Object.entries(PROCESSES).map(([process, label]) => {
    const steps = new Map();
    for (const each of activations.filter(activation => activation.process === process)) {
      steps.set(each.start, {from: Date.parse(each.start), to: Date.parse(each.end), y: each.mw + (steps.get(each.start)?.y ?? 0)});
    }
    return {label, color: process, spans: [...steps.values()]};
  }));
}

function course(view, now) {
  if (!view.steps.length) {
    return card('Power', null, empty('No position in this period', 'Positions are published every hour, and with each activation.'));
  }
  const range = [Date.parse(view.window.from), Date.parse(view.steps.at(-1).start) + view.step_minutes * 60000];
  const times = view.steps.map(step => step.start);
  const spans = key => spansOf(times, view.step_minutes, view.steps.map(step => step[key]));
  const power = [
    {label: 'Maximum', color: 'muted', width: 1, dash: [2, 3], spans: spans('max_mw')},
    {label: 'Minimum', color: 'muted', width: 1, dash: [7, 3], spans: spans('min_mw')},
    {label: 'Plan or forecast', color: 'plan', width: 4, spans: spans('base_mw')},
    {label: 'Position', color: 'ink', width: 1.5, spans: spans('position_mw')}].filter(series => series.spans.length);
  const moves = activationSeries(view.activations);
  const levels = spans('stored_mwh').map((span, i, all) => ({...span, before: all[i - 1]?.to === span.from ? all[i - 1].y : span.y}));
  const stored = [{label: 'Stored energy at the end of the step', color: 'good', width: 2, spans: levels}];
  return card('Power and activations', null,
    legend([...power.toReversed(), ...moves, ...levels.length ? stored : []]),
    chart({title: 'Plan, position and limits', height: 240, series: power, x: {range, now, named: true, bare: true}, y: {label: 'Power (MW)'}}),
    chart({title: 'Activations', height: levels.length ? 130 : 176, series: moves, blank: !view.activations.length && 'Not activated in this period',
      x: {range, now, bare: levels.length > 0}, y: {label: 'Activated (MW)', zero: true}}),
    levels.length > 0 && chart({title: 'Stored energy', height: 176, series: stored, x: {range, now}, y: {label: 'Stored (MWh)'}}));
}

function offers(view) {
  if (!view.gate) return card('Offers', null, empty('No auction in this period', 'The mechanism moves units directly, without orders.'));
  const {id, start, direction, kind, volume, price, accepted, reason} = orderColumns(view.gate.id);
  const limitsOf = new Map(view.orders.map(each => [each.order, each.limits]));
  const limited = {title: 'Limited by', wrap: true, cell: order => {
    const last = limitsOf.get(order).at(-1);
    return last ? [h('span.rule', last.rule), ` ${last.detail}`] : h('span.muted', 'its own range only');
  }};
  const gates = view.gates.some(each => each.id === view.gate.id) ? view.gates : [view.gate, ...view.gates];
  return [
    card('Offers', [choice('gate', 'Auction', gates.toReversed().map(each => [each.id, frameName(each)]), view.gate.id), link('gate', {id: view.gate.id}, 'Open the gate')],
      view.orders.length
        ? table([id, start, direction, kind, volume, price, accepted, reason, limited], [...limitsOf.keys()])
        : empty('It offered nothing in this auction', view.limits.length ? 'The rules below say why.' : null)),
    view.limits.length > 0 && card('Every rule that cut or removed an offer', frameName(view.gate), table(LIMIT_COLUMNS, view.limits))];
}

export const unit = {
  section: 'Units',
  api: () => 'unit',
  render(view, status) {
    const {unit: {name, type, zone: where, portfolio}, activations} = view;
    const energy = sign => sum(activations.filter(each => Math.sign(each.mw) === sign).map(each => Math.abs(mwh(each))));
    return [
      heading(name, [plain(type), `zone ${where}`, portfolio && `portfolio ${portfolio}`].filter(Boolean).join(' · '), period(view.window)),
      h('.tiles',
        tile({id: 'up', label: 'Activated up', value: rough(energy(1)), unit: 'MWh'}),
        tile({id: 'down', label: 'Activated down', value: rough(energy(-1)), unit: 'MWh'}),
        tile({label: 'Energy value', value: money(sum(activations.map(each => mwh(each) * each.price))), note: 'activated energy times its price'}),
        tile({label: 'Activations', value: number(activations.length), note: `at ${count(new Set(activations.map(frameId)).size, 'gate')}`})),
      course(view, nowOf(status)),
      offers(view),
      activations.length > 0 && card('Activations', 'latest first', table([
        {title: 'Delivery', cell: delivery},
        {title: 'Decided by', wrap: true, cell: each => link('gate', {id: frameId(each)}, swatch(each.process), `${PROCESSES[each.process]} ${moment(each.frame_start)}`)},
        {title: 'Power (MW)', number: true, cell: each => signed(each.mw)},
        {title: 'Price per MWh', number: true, cell: each => money(each.price)}],
      activations.toSorted((a, b) => b.start.localeCompare(a.start))))];
  },
};
