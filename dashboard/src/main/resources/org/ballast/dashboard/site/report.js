// report.html: the overview of a finished run, from the data inside the file.
import {card, empty, flatten, h, table} from './dom.js';
import {PROCESSES, count, dateOf, hourOf, money, number, useTimezone, zone} from './words.js';
import {areaCards, lanes, timeRange, totals, troubles} from './coverage.js';

function reportOf({overview, rejected}) {
  if (!overview.times.length) {
    return [h('h1', 'Ballast report'), troubles(overview), empty('No need was computed', 'No TSO gate or mechanism run was decided in this period.')];
  }
  const [from, to] = timeRange(overview);
  const energy = (title, key) => ({title, number: true, cell: area => number(area.energy[key])});
  return [
    h('.heading', h('div', h('h1', 'Ballast report'),
      h('p.muted', `${dateOf(from)} ${hourOf(from)} to ${dateOf(to)} ${hourOf(to)} (${zone.name}) · `,
        `${count(overview.gate_count, 'gate')}, ${overview.at_time_limit} stopped by the time limit · ${count(rejected, 'rejected input')}`))),
    totals(overview),
    troubles(overview),
    areaCards(overview),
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
        energy('Spilled', 'spilled_mwh')], overview.areas)))];
}

const reported = JSON.parse(document.getElementById('data').textContent);
document.documentElement.dataset.theme = 'light';
useTimezone(reported.overview.timezone);
document.querySelector('main').replaceChildren(...flatten(reportOf(reported)));
