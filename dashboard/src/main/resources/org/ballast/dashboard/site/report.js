// report.html: the overview of a finished run, from the data inside the file.
import {card, empty, flatten, h, named, saveButton, table} from './dom.js';
import {PROCESSES, count, dateOf, hourOf, money, number, sum, useTimezone, zone} from './words.js';
import {areaCards, lanes, timeRange, totals, troubles} from './coverage.js';
import {areaCosts, borderFlows, earnedColumns, outturnTable} from './costs.js';
import {cutColumns, outageColumns} from './shocks.js';

const asText = name => name;

function dearestUnits(dearest, settlement) {
  if (!dearest.length) return null;
  const rest = settlement.cost - sum(dearest, each => each.payment);
  return named('dearest', card('Dearest units', 'by what they were paid for delivery', table(earnedColumns(asText, asText),
    [...dearest, Math.abs(rest) >= 0.005 && {unit: 'The other units', payment: rest}].filter(Boolean),
    {total: {unit: 'Settled cost', payment: settlement.cost}})));
}

/** The hindsight command appends its comparison to the file. */
function hindsight() {
  const added = document.getElementById('hindsight');
  added?.querySelector('.card').append(saveButton(added.querySelector('table')));
  return added;
}

const settingsCard = settings => card('Settings', 'the others have the defaults of these rules', table([
  {title: 'Setting', cell: ([key]) => key},
  {title: 'Value', wrap: true, cell: ([, values]) => values.join(', ')}], Object.entries(settings)));

function reportOf({overview, rejected, scenario, settings, breakdown, settlement, dearest, cuts, cut_count: cutCount, outages}) {
  document.title = ['Ballast report', scenario].filter(Boolean).join(': ');
  if (!overview.times.length) {
    return [h('h1', document.title), troubles(overview),
      empty('No need was computed', 'No TSO gate or mechanism run was decided in this period.'), settingsCard(settings)];
  }
  const [from, to] = timeRange(overview);
  const energy = (title, key) => ({title, number: true, cell: area => number(area.energy[key])});
  return [
    h('.heading', h('div', h('h1', document.title),
      h('p.muted', `${dateOf(from)} ${hourOf(from)} to ${dateOf(to)} ${hourOf(to)} (${zone.name}) · `,
        `${settings.rules} rules · ${count(overview.gate_count, 'gate')}, ${overview.at_time_limit} stopped by the time limit · ${count(rejected, 'rejected input')}`))),
    totals(overview, settlement),
    troubles(overview),
    areaCards(overview, {settlement}),
    outages.length > 0 && card('Outages', 'the largest first', table(outageColumns(asText), outages)),
    cuts.length > 0 && card('Cuts', cutCount > cuts.length && `the latest ${cuts.length} of ${number(cutCount)}; cuts.csv has them all`, table(cutColumns(asText), cuts)),
    areaCosts(overview, breakdown, settlement),
    hindsight(),
    dearestUnits(dearest, settlement),
    outturnTable(settlement),
    borderFlows(overview, breakdown, {range: [from, to]}),
    overview.gates.length === overview.gate_count && card('Gates', null, lanes(overview)),
    h('.pair',
      card('By process', null, table([
        {title: 'Process', cell: each => PROCESSES[each.process]},
        {title: 'Up (MWh)', number: true, cell: each => number(each.up_mwh)},
        {title: 'Down (MWh)', number: true, cell: each => number(each.down_mwh)},
        {title: 'Net cost', number: true, cell: each => money(each.cost)}], overview.processes)),
      card('By area', 'MWh', table([
        {title: 'Area', cell: area => area.name},
        energy('Short', 'short_mwh'),
        energy('Long', 'long_mwh'),
        ...overview.processes.map(each => energy(PROCESSES[each.process], `${each.process}_mwh`)),
        energy('Unserved', 'unserved_mwh'),
        energy('Spilled', 'spilled_mwh')], overview.areas))),
    settingsCard(settings)];
}

const reported = JSON.parse(document.getElementById('data').textContent);
document.documentElement.dataset.theme = 'light';
useTimezone(reported.overview.timezone);
document.querySelector('main').replaceChildren(...flatten(reportOf(reported)));
