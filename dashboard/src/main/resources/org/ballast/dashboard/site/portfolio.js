// The provider's pages: every portfolio's totals, and one portfolio.
import {card, empty, h, named, table, tile} from './dom.js';
import {href, parameter} from './address.js';
import {auctionChoice, heading, paged, period, search} from './controls.js';
import {count, moment, money, nowOf, number, rough, signed, zone} from './words.js';
import {chart, legend, spansOf} from './chart.js';
import {earnedColumns} from './costs.js';
import {INSTRUCTION} from './instructions.js';
import {cutColumns} from './shocks.js';
import {orderColumns, portfolioLink, portfolioName, reasonChips, reasonOf, unitLink} from './reasons.js';

const figure = (title, key, write, sort) => ({title, sort: sort && key, number: true, cell: row => write(row[key])});

export const portfolios = {
  section: 'Portfolios',
  api: () => 'portfolios',
  render: view => [
    heading('Portfolios', 'What each provider was paid and charged for the steps that have ended.', period(view.window)),
    card('Providers', search('Search portfolios'), paged([
      {title: 'Portfolio', sort: 'name', cell: each => portfolioLink(each.name)},
      figure('Units', 'units', number, true),
      figure('Delivered up (MWh)', 'up_mwh', number),
      figure('Delivered down (MWh)', 'down_mwh', number),
      figure('Not delivered (MWh)', 'missing_mwh', number, true),
      figure('Payments', 'payment', money, true),
      figure('Imbalance charges', 'imbalance_charge', money, true),
      figure('Non-delivery charges', 'non_delivery_charge', money),
      figure('Net', 'net', money, true)],
    view.portfolios, parameter('q') ? 'No portfolio matches' : 'No unit has been given a position yet', {csv: 'portfolios'}))],
};

function course({positions, imbalances, step_minutes: minutes, window}, now) {
  if (!positions.length) return card('Position', null, empty('No position in this period', 'Positions are published every hour, and with each activation.'));
  const spans = (steps, value) => spansOf(steps.map(step => step.start), minutes, steps.map(value));
  const range = [Date.parse(window.from), Date.parse(positions.at(-1).start) + minutes * 60000];
  const power = [
    {label: 'Base', color: 'plan', width: 4, spans: spans(positions, step => step.base_mw)},
    {label: 'Position', color: 'ink', width: 1.5, spans: spans(positions, step => step.position_mw)}];
  const imbalance = [{label: 'Imbalance', color: 'settled', kind: 'fill', spans: spans(imbalances, step => step.imbalance_mwh)}];
  return card('Position and imbalance', 'of all its units together',
    legend([...power.toReversed(), ...imbalance]),
    chart({title: 'Base and position', height: 200, series: power, x: {range, now, named: true, bare: true}, y: {label: 'Power (MW)'}}),
    chart({title: 'Imbalance', height: 160, series: imbalance, blank: imbalances.every(step => !step.imbalance_mwh) && 'No imbalance',
      x: {range, now}, y: {label: 'MWh (+ long)', zero: true}}));
}

function charges({imbalances, total}) {
  const charged = imbalances.filter(step => step.imbalance_mwh || step.imbalance_charge || step.non_delivery_charge);
  return card('Charges', 'positive when the portfolio pays', charged.length ? table([
    {title: 'Step', cell: step => step.start ? moment(step.start) : 'All'},
    figure('Imbalance (MWh, + long)', 'imbalance_mwh', signed),
    figure('Imbalance charge', 'imbalance_charge', money),
    figure('Non-delivery charge', 'non_delivery_charge', money)], charged.toReversed(), {total}) : empty('Nothing was charged'));
}

function orders(view) {
  if (!view.gate) return card('Orders won and lost', null, empty('No auction in this period'));
  const {id, unit, start, direction, volume, price, accepted, reason} = orderColumns(view.gate.id);
  const why = {title: 'Why', wrap: true, cell: order => [reasonOf(order.reason)[2], order.detail && h('span.muted', ` (${order.detail})`)]};
  return card('Orders won and lost', [auctionChoice(view), search('Search orders and units')],
    reasonChips(view.reasons),
    paged([id, unit, start, direction, volume, price, accepted, reason, why], view.orders,
      Object.keys(view.reasons).length ? 'No order matches' : 'It offered nothing in this auction', {csv: 'orders'}));
}

function instructions(view) {
  const {unit, start, gate, mw, price, answer, why} = INSTRUCTION;
  return view.instructions.total > 0 && named('instructions', card('Standing instructions', 'from the step that is under way',
    paged([unit, start, gate, mw, price, answer, why], view.instructions, null, {name: 'instructions'})));
}

export const portfolio = {
  section: 'Portfolios',
  api: () => 'portfolio',
  render(view, status) {
    const {total, window} = view;
    return [
      heading(portfolioName(total.name), `${count(total.units, 'unit')} · times in ${zone.name}`, period(window),
        h('a.button', {id: 'statement', download: '', href: href('api/statement', {name: total.name, to: window.to, hours: window.hours, csv: 'lines'})}, 'Download the statement')),
      h('.tiles',
        tile({label: 'Delivered', value: rough(total.up_mwh + total.down_mwh), unit: 'MWh', note: `${rough(total.up_mwh)} up · ${rough(total.down_mwh)} down`}),
        tile({label: 'Not delivered', value: rough(total.missing_mwh), unit: 'MWh', tone: total.missing_mwh > 0 ? 'warn' : null}),
        tile({id: 'payments', label: 'Payments', value: money(total.payment), note: 'for balancing energy delivered'}),
        tile({id: 'imbalance-charges', label: 'Imbalance charges', value: money(total.imbalance_charge), note: `on a net ${signed(total.imbalance_mwh, rough)} MWh`}),
        tile({label: 'Non-delivery charges', value: money(total.non_delivery_charge)}),
        tile({id: 'net', label: 'Net', value: money(total.net), note: 'payments less charges'})),
      instructions(view),
      course(view, nowOf(status)),
      h('.pair',
        card('Payments by unit', 'positive when the TSO pays', paged(earnedColumns(unitLink), view.units, 'No activation has been settled', {name: 'units'})),
        charges(view)),
      view.cuts.total > 0 && card('Cuts', null, paged(cutColumns(unitLink), view.cuts, null, {name: 'cuts'})),
      orders(view)];
  },
};
