import {card, empty, h, named, table, tile} from './dom.js';
import {link, parameter} from './address.js';
import {auctionChoice, choice, heading, paged, period, search} from './controls.js';
import {NOTHING, PROCESSES, count, frameName, moment, money, nowOf, number, plain, rough, signed, sum, zone} from './words.js';
import {chart, legend, spansOf, stacked} from './chart.js';
import {LIMIT_COLUMNS, orderColumns, portfolioLink, unitLink} from './reasons.js';
import {INSTRUCTION} from './instructions.js';
import {cutColumns} from './shocks.js';

const MOST_OUTAGES = 3;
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
        {title: 'Portfolio', sort: 'portfolio', cell: each => each.portfolio ? portfolioLink(each.portfolio) : NOTHING},
        {title: 'Last activated for', sort: 'activated_at', cell: each => moment(each.activated_at)},
        {title: 'By (MW)', number: true, cell: each => signed(each.activated_mw)}],
      page, parameter('q') || parameter('type') ? 'No unit matches' : 'No unit has offered or been given a position yet'))],
};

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
  const out = view.steps.filter(step => step.outage_mw > 0);
  const positions = new Map(view.steps.map(step => [step.start, step.position_mw]));
  const metered = view.settlements.filter(step => step.actual_mw !== positions.get(step.start));
  const power = [
    {label: 'Outage', color: 'outage', kind: 'fill', solid: true,
      spans: spansOf(out.map(step => step.start), view.step_minutes, out.map(step => step.outage_mw))
        .map((span, i) => ({...span, value: span.y, base: out[i].max_mw, y: out[i].max_mw + span.y}))},
    {label: 'Maximum', color: 'muted', width: 1, dash: [2, 3], spans: spans('max_mw')},
    {label: 'Minimum', color: 'muted', width: 1, dash: [7, 3], spans: spans('min_mw')},
    {label: 'Base: plan or forecast, within its limits', color: 'plan', width: 4, spans: spans('base_mw')},
    {label: 'Plan as declared', color: 'spilled', width: 1.5, dash: [5, 3], spans: spans('plan_mw')},
    {label: 'Metered', color: 'settled', width: 2, spans: spansOf(metered.map(step => step.start), view.step_minutes, metered.map(step => step.actual_mw))},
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
  return [
    card('Offers', [auctionChoice(view), link('gate', {id: view.gate.id}, 'Open the gate')],
      view.orders.length
        ? table([id, start, direction, kind, volume, price, accepted, reason, limited], [...limitsOf.keys()])
        : empty('It offered nothing in this auction', view.limits.length ? 'The rules below say why.' : null)),
    view.limits.length > 0 && card('Every rule that cut or removed an offer', frameName(view.gate), table(LIMIT_COLUMNS, view.limits))];
}

const outageNote = outage => h('p.alert.warn.outage', h('strong', `Outage from ${moment(outage.start)}, known until ${moment(outage.end)}.`),
  ` ${rough(outage.mw)} MW are out, and it can give ${outage.left_mw > 0 ? `at most ${rough(outage.left_mw)} MW` : 'nothing'}.`);

const paid = line => line.for_energy + line.startup_cost + line.make_whole;

function payments(lines) {
  const figures = {instructed_mwh: 'Instructed (MWh)', cut_mwh: 'Cut (MWh)', delivered_mwh: 'Delivered (MWh)'};
  const amounts = {for_energy: 'Energy', startup_cost: 'Start-up', make_whole: 'Make-whole'};
  const columns = (titles, write) => Object.entries(titles).map(([key, title]) => ({title, number: true, cell: line => write(line[key])}));
  const total = Object.fromEntries(Object.keys({...figures, ...amounts}).map(key => [key, sum(lines, line => line[key])]));
  return named('payments', card('Payments', 'for what was delivered; positive when the TSO pays', table([
    {title: 'Step', cell: line => line.start ? moment(line.start) : 'All'},
    {title: 'For', cell: line => line.start && h('span', {title: line.activation}, PROCESSES[line.process], line.version > 1 && `, version ${line.version}`)},
    ...columns(figures, signed),
    {title: 'Price per MWh', number: true, cell: line => money(line.price)},
    ...columns(amounts, money),
    {title: 'Payment', number: true, cell: line => money(paid(line))}], lines.toReversed(), {total})));
}

export const unit = {
  section: 'Units',
  api: () => 'unit',
  render(view, status) {
    const {unit: {name, type, zone: where, portfolio}, activations} = view;
    const {start, gate, mw, price, costs, answer, why} = INSTRUCTION;
    const energy = sign => sum(activations, each => Math.max(0, sign * each.mwh));
    const lines = view.settlements.flatMap(step => step.payments.map(line => ({...line, start: step.start, version: step.version})));
    return [
      heading(name, [type && `${plain(type)} · `, `zone ${where}`, portfolio && [' · portfolio ', portfolioLink(portfolio)]], period(view.window)),
      view.outages.slice(0, MOST_OUTAGES).map(outageNote),
      h('.tiles',
        tile({id: 'up', label: 'Activated up', value: rough(energy(1)), unit: 'MWh'}),
        tile({id: 'down', label: 'Activated down', value: rough(energy(-1)), unit: 'MWh'}),
        tile({id: 'decided', label: 'Decided cost', value: money(sum(activations, each => each.cost)),
          note: `${count(activations.length, 'activation')} at ${count(new Set(activations.map(each => each.gate)).size, 'gate')}`}),
        tile({id: 'settled', label: 'Settled', value: money(lines.length ? sum(lines, paid) : null), note: 'paid for what it delivered'})),
      course(view, nowOf(status)),
      view.cuts.total > 0 && card('Cuts', 'the latest first', paged(cutColumns(), view.cuts, null, {name: 'cuts'})),
      offers(view),
      activations.length > 0 && card('Activations', 'the latest first',
        table([start, gate, mw, price, ...costs, answer, why], activations.toSorted((a, b) => b.start.localeCompare(a.start)))),
      lines.length > 0 && payments(lines)];
  },
};
