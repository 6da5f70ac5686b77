// The operator's page: the next six hours.
import {badge, card, empty, h, named, table} from './dom.js';
import {href, link, parameter} from './address.js';
import {choice, heading, neighbour, paged, search} from './controls.js';
import {hourOf, hours, moment, number, rough, prose, signed, zone} from './words.js';
import {chart, legend, spansOf} from './chart.js';
import {ANSWERS, INSTRUCTION} from './instructions.js';
import {unitLink} from './reasons.js';
import {cutColumns, outageColumns} from './shocks.js';
import {marginStanding} from './frame.js';

function marginCard(view, {name, steps}, now) {
  const times = steps.map(step => step.start);
  const band = (label, color, base, size) => ({label, color, kind: 'fill', solid: true,
    spans: spansOf(times, view.step_minutes, steps.map(size)).map((span, i) => ({...span, value: span.y, base: base(steps[i]), y: base(steps[i]) + span.y}))});
  const series = [
    band('Running, up', 'mfrr-soft', () => 0, step => step.up_mw),
    band('Imports', 'rr-soft', step => step.up_mw, step => step.import_mw),
    band('Starts', 'bm-soft', step => step.up_mw + step.import_mw, step => step.startable_mw),
    band('Running, down', 'mfrr-soft', () => 0, step => -step.down_mw),
    band('Exports', 'rr-soft', step => -step.down_mw, step => -step.export_mw),
    {label: 'Need', color: 'ink', width: 2, spans: spansOf(times, view.step_minutes, steps.map(step => step.need_mw))}];
  const own = view.warnings.filter(warning => warning.area === name);
  const worst = own.find(warning => warning.alert === 'beyond_startable') ?? own[0];
  const section = card(name, badge(...worst ? marginStanding(worst) : ['good', 'Within its margins']),
    legend([series.at(-1), {...series[0], label: 'Running units'}, {...series[1], label: 'Neighbours'}, series[2]]),
    chart({title: `Need against margin in ${name}`, height: 230, series,
      x: {range: [Date.parse(view.from), Date.parse(view.to)], now, named: true, unveiled: true}, y: {label: 'MW (+ up, − down)', zero: true}}));
  section.classList.add('area');
  return section;
}

const cause = warning => warning.outages.length
  ? warning.outages.map((outage, i) => [i > 0 && '; ', unitLink(outage.unit), ` has ${rough(outage.mw)} MW out`])
  : 'Plans and forecasts; no outage is known';

const warnings = view => card('Needs beyond the running margin', 'and the last moment to order the starts', view.warnings.length ? table([
  {title: 'Area', cell: each => each.area},
  {title: 'Steps', cell: each => hours(each.start, each.end)},
  {title: 'Standing', cell: each => badge(...marginStanding(each))},
  {title: 'Need (MW)', number: true, cell: each => signed(each.need_mw, rough)},
  {title: 'Beyond by (MW)', number: true, cell: each => rough(each.beyond_mw)},
  {title: 'Starts can bring (MW)', number: true, cell: each => number(each.need_mw > 0 ? each.startable_mw : null, 1)},
  {title: 'Order by', cell: each => h('b', hourOf(each.order_by))},
  {title: 'Cause', wrap: true, cell: cause}], view.warnings) : empty('No start has to be ordered', 'Running units and neighbours can meet every need that is forecast.'));

const early = view => view.early.total > 0 && card('Ordered ahead', 'what could not wait for a later gate', paged([
  {title: 'Unit', sort: 'unit', cell: each => unitLink(each.unit)},
  {title: 'Zone', cell: each => each.zone},
  {title: 'Steps', sort: 'start', cell: each => link('gate', {id: each.gate}, hours(each.start, each.end))},
  {title: 'Up to (MW)', sort: 'mw', number: true, cell: each => signed(each.mw)},
  {title: 'Why', wrap: true, cell: each => prose(each.reason)}], view.early, null, {name: 'early'}));

export const ahead = {
  section: 'Next hours',
  api: () => 'ahead',
  render(view, status) {
    const {unit, zone: where, start, gate, mw, price, answer, why} = INSTRUCTION;
    const past = parameter('gate');
    const now = Date.parse(past || status.run === 'finished' ? view.run?.time : status.market_time);
    return [
      heading('The next six hours',
        [`${moment(view.from)} to ${moment(view.to)} (${zone.name})`,
          view.run && [' · margins as ', link('gate', {id: view.run.id}, `the run at ${hourOf(view.run.time)}`), ' found them, before it decided']],
        view.run && [neighbour('ahead', 'gate', view.previous, '‹ Earlier run'), neighbour('ahead', 'gate', view.next, 'Later run ›')],
        past && h('a.button', {href: href('ahead')}, 'Now')),
      view.areas.length
        ? [named('warnings', warnings(view)), h('.areas', view.areas.map(area => marginCard(view, area, now)))]
        : card('Margins', null, empty('No margins have been published', 'The mechanism publishes them when it looks ahead: set bm.look_ahead, or rules=operator.')),
      early(view),
      card('Outages', null, paged(outageColumns(unitLink), view.outages, 'No outage is known for these hours', {name: 'outages'})),
      card('Cuts', null, paged(cutColumns(unitLink), view.cuts, 'Nothing has been cut on these hours', {name: 'cuts'})),
      named('instructions', card('Standing instructions',
        [search('Search units and zones'), choice('answer', 'Answer', [['', 'Any answer'], ...Object.entries(ANSWERS).map(([key, [, word]]) => [key, word])])],
        paged([unit, where, start, gate, mw, price, answer, why], view.instructions,
          parameter('q') || parameter('answer') ? 'No instruction matches' : 'No instruction stands for these hours', {csv: 'instructions'})))];
  },
};
