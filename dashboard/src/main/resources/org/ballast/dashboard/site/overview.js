import {card, empty, h, table} from './dom.js';
import {href, link} from './address.js';
import {paged, period} from './controls.js';
import {count, nowOf} from './words.js';
import {areaCards, lanes, timeRange, totals, troubles} from './coverage.js';
import {areaCosts, borderFlows, outturnTable} from './costs.js';
import {cutColumns, outageColumns} from './shocks.js';
import {unitLink} from './reasons.js';
import {GATE_COLUMNS, gateLink} from './gates.js';

const LATEST_GATES = 6;

function nothingYet(status) {
  return status.run === 'waiting'
    ? empty('Nothing has run in this namespace yet', 'Start a sequencer with “ballast serve”, or try “ballast demo”. This page follows by itself.')
    : empty('No need has been computed yet', 'The charts appear when the first TSO gate or mechanism run closes.');
}

/** A click on a chart opens the gate that activated the most on that step. */
function openGateAt(gates, time) {
  const power = gate => (gate.up_mwh + gate.down_mwh) / (Date.parse(gate.end) - Date.parse(gate.start));
  const [gate] = gates
    .filter(each => Date.parse(each.start) <= time && time < Date.parse(each.end))
    .sort((a, b) => power(b) - power(a));
  if (gate) location.assign(href('gate', {id: gate.id}));
}

export const overview = {
  section: 'Overview',
  api: () => 'overview',
  render({window, overview: data, rejected, units_without_plan: unplanned, breakdown, settlement, outages, cuts}, status) {
    const notes = [
      Object.entries(unplanned).map(([area, n]) =>
        h('p.alert.warn', h('strong', `${count(n, 'unit')} in ${area} had no plan at the last gate.`), ' The need counts the nearest earlier value.')),
      rejected > 0 && h('p.alert.warn', h('strong', `${count(rejected, 'input record')} rejected. `), link('pipeline', {}, 'See why'))];
    if (!data?.times.length) return [h('h1.hidden', 'Overview'), notes, data && troubles(data, gateLink), nothingYet(status)];
    return [
      h('h1.hidden', 'Overview'),
      notes,
      troubles(data, gateLink),
      h('.heading.slim', h('h2', 'Need and cover'), period(window)),
      totals(data, settlement),
      areaCards(data, {settlement, now: nowOf(status), onPick: time => openGateAt(data.gates, time)}),
      outages.total > 0 && card('Outages', 'the largest first', paged(outageColumns(unitLink), outages, null, {name: 'outages'})),
      cuts.total > 0 && card('Cuts', 'the latest first', paged(cutColumns(unitLink), cuts, null, {name: 'cuts'})),
      areaCosts(data, breakdown, settlement),
      outturnTable(settlement),
      borderFlows(data, breakdown, {range: timeRange(data), now: nowOf(status)}),
      card('Gates', link('gates', {}, 'All gates'),
        lanes(data, gate => href('gate', {id: gate.id})),
        table(GATE_COLUMNS, data.gates.filter(gate => gate.status).slice(-LATEST_GATES).reverse()))];
  },
};
