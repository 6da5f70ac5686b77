// What decisions cost and what was settled, line by line. The overview, a gate and the report share these.
import {card, empty, h, named, table} from './dom.js';
import {NOTHING, moment, money, number, sum} from './words.js';
import {chart, legend, spansOf} from './chart.js';

const COST_KINDS = {energy: 'Energy', startups: 'Start-ups', make_whole: 'Make-whole', shortfall: 'Unserved and spilled'};
const LINE_COLORS = ['rr', 'mfrr', 'bm', 'spilled', 'good', 'unserved'];
const MOST_BORDERS = 12;

const totalOf = costs => sum(Object.keys(COST_KINDS), kind => costs[kind]);

/** What the lines leave of a cost, if anything. Rounding a price to the cent moves a MWh by half a cent at most. */
function remainder(cost, lines, mwh) {
  const rest = cost - lines;
  return Math.abs(rest) < 0.005 ? null
    : {name: Math.abs(rest) < 1 + 0.01 * mwh ? 'Rounding' : 'Not itemised, as in release 0.1.0', cost: rest};
}

export function gateCosts(gate, costs) {
  const rest = remainder(gate.cost, totalOf(costs), gate.up_mwh + gate.down_mwh);
  const lines = [...Object.entries(COST_KINDS).map(([kind, name]) => ({name, cost: costs[kind]})), rest, {name: 'Net cost', cost: gate.cost}];
  return named('cost-lines', card('Cost', 'positive when the TSO pays',
    table(lines.filter(Boolean).map(line => ({title: line.name, number: true, cell: () => money(line.cost)})), [gate])));
}

export function areaCosts(overview, breakdown, settlement) {
  const settled = new Map(settlement?.areas.map(area => [area.name, area.cost]));
  const areas = [...new Set([...Object.keys(breakdown.areas), ...settled.keys()])].map(name => {
    const costs = Object.hasOwn(breakdown.areas, name) ? breakdown.areas[name] : null;
    return {name, ...costs, cost: costs && totalOf(costs), settled: settled.get(name)};
  });
  const figure = (title, key) => ({title, number: true, cell: row => money(row[key])});
  const all = Object.fromEntries([...Object.keys(COST_KINDS), 'cost'].map(key => [key, sum(areas, area => area[key] ?? 0)]));
  return named('area-costs', card('Cost by area', 'by where the unit is; positive when the TSO pays',
    table([{title: 'Area', cell: row => row.name}, ...Object.entries(COST_KINDS).map(([kind, title]) => figure(title, kind)),
      figure('Decided', 'cost'), figure('Settled', 'settled')],
    [...areas, remainder(overview.cost, all.cost, sum(overview.processes, each => each.up_mwh + each.down_mwh))].filter(Boolean),
    {total: {...all, name: 'All', cost: overview.cost, settled: settlement?.cost}}),
    h('p.footnote', settlement
      ? `Settled is what was paid for delivery from ${moment(settlement.from)} to ${moment(settlement.to)}. It leaves out what was cut or not delivered, later steps, and the price put on unserved and spilled energy.`
      : 'No step of this period has been settled.')));
}

/** The dearest borders first. Only those are drawn, if there are many. */
export function borderFlows(overview, {borders}, x) {
  if (!borders.length) return null;
  const ranked = borders.toSorted((a, b) => b.congestion - a.congestion || b.forward_mwh + b.backward_mwh - a.forward_mwh - a.backward_mwh);
  const series = ranked.slice(0, MOST_BORDERS).map((border, i) => ({label: `${border.name} (${border.from} → ${border.to})`,
    color: LINE_COLORS[i % LINE_COLORS.length], dash: i < LINE_COLORS.length ? null : [5, 3],
    spans: spansOf(overview.times, overview.point_minutes, border.flows)}));
  return named('borders', card('Borders', 'what the auctions sent, before any cut',
    legend(series),
    chart({title: 'Flows over the borders', height: 200, series, blank: series.every(each => !each.spans.length) && 'No auction used a border',
      x, y: {label: 'Flow (MW)', zero: true}}),
    table([
      {title: 'Border', cell: border => border.name},
      {title: 'Forward (MWh)', number: true, cell: border => number(border.forward_mwh)},
      {title: 'Backward (MWh)', number: true, cell: border => number(border.backward_mwh)},
      {title: 'Congestion rent', number: true, cell: border => money(border.congestion)}], ranked)));
}

export const outturnSeries = (settlement, name) => {
  const area = settlement?.areas.find(each => each.name === name);
  const line = (label, values) => ({label, color: 'settled', width: 1.5, dash: [3, 2], spans: spansOf(settlement.times, settlement.point_minutes, values)});
  return area ? {imbalance: line('Final imbalance', area.imbalance_mw), price: line('Imbalance price', area.prices)} : {};
};

export const outturnTable = settlement => card('Final imbalance', 'after balancing, from meters or final positions', settlement ? table([
  {title: 'Area', cell: area => area.name},
  {title: 'Short (MWh)', number: true, cell: area => number(area.short_mwh)},
  {title: 'Long (MWh)', number: true, cell: area => number(area.long_mwh)},
  {title: 'Imbalance price per MWh', number: true, cell: area => {
    const prices = area.prices.filter(price => price != null);
    return prices.length ? `${money(Math.min(...prices))} to ${money(Math.max(...prices))}` : NOTHING;
  }}], settlement.areas) : empty('No step of this period has been settled'));

/** The columns of what units delivered and were paid. */
export const earnedColumns = (unit, portfolio) => [
  {title: 'Unit', sort: 'unit', cell: each => each.outside ? `${each.unit} (outside)` : unit(each.unit)},
  portfolio && {title: 'Portfolio', sort: 'portfolio', cell: each => each.portfolio == null ? NOTHING : portfolio(each.portfolio)},
  {title: 'Delivered up (MWh)', sort: 'up_mwh', number: true, cell: each => number(each.up_mwh)},
  {title: 'Delivered down (MWh)', sort: 'down_mwh', number: true, cell: each => number(each.down_mwh)},
  {title: 'Not delivered (MWh)', sort: 'missing_mwh', number: true, cell: each => number(each.missing_mwh)},
  {title: 'Payment', sort: 'payment', number: true, cell: each => money(each.payment)}].filter(Boolean);
