// The lines by their loading, and what was activated for each.
import {badge, card, empty, h, named, table, tile} from './dom.js';
import {change} from './address.js';
import {heading, paged, period, search} from './controls.js';
import {NOTHING, count, moment, money, number, rough, sentence, signed, zone} from './words.js';
import {chart, legend, spansOf} from './chart.js';
import {INSTRUCTION} from './instructions.js';

const NEARLY_FULL = 90;

const percent = loading => loading == null ? NOTHING : `${number(loading, 0)}%`;

const lineStanding = line => line.overloaded_steps > 0 ? ['bad', 'Overloaded']
  : line.loading == null ? ['quiet', 'No rating'] : line.loading >= NEARLY_FULL ? ['warn', 'Nearly full'] : ['good', 'Within'];

/** A bar for each stretch of the period, as high as the line was loaded. */
const strip = line => h('.strip', {role: 'img', 'aria-label': `Loading of ${line.name} over the period`}, line.course.map(loading =>
  h(`i.${loading > 100 ? 'bad' : loading >= NEARLY_FULL ? 'warn' : 'open'}`, {style: {height: `${Math.min(100, loading ?? 0)}%`}})));

const lines = view => named('lines', card('Lines', ['the most loaded first', search('Search lines')], paged([
  {title: 'Line', sort: 'name', cell: line => h('button.plain', {id: `line-${line.name}`, type: 'button', 'aria-pressed': String(line.name === view.line),
    onclick: () => change({line: line.name, activations_page: null})}, line.name)},
  {title: 'Standing', cell: line => badge(...lineStanding(line))},
  {title: 'Over time', cell: strip},
  {title: 'Highest loading', sort: 'loading', number: true, cell: line => percent(line.loading)},
  {title: 'At', cell: line => moment(line.worst.start)},
  {title: 'Flow (MW)', number: true, cell: line => signed(line.worst.flow_mw, rough)},
  {title: 'Rating (MW)', number: true, cell: line => line.worst.rating_mw === 0 ? 'out' : rough(line.worst.rating_mw)},
  {title: 'Overload (MWh)', sort: 'overload_mwh', number: true, cell: line => number(line.overload_mwh)},
  {title: 'Activated (MWh)', sort: 'activated_mwh', number: true, cell: line => number(line.activated_mwh)},
  {title: 'Cost', sort: 'cost', number: true, cell: line => money(line.cost)}], view.lines, 'No line matches', {csv: 'lines'})));

function course({line, steps, step_minutes: minutes}) {
  const spans = value => spansOf(steps.map(step => step.start), minutes, steps.map(value));
  const series = [
    {label: 'Rating', color: 'unserved', width: 1.25, dash: [5, 3], spans: spans(step => step.rating_mw == null ? null : (step.flow_mw < 0 ? -1 : 1) * step.rating_mw)},
    {label: 'Planned', color: 'plan', width: 4, spans: spans(step => step.planned_mw)},
    {label: 'Without balancing', color: 'rr', width: 1.5, spans: spans(step => step.unbalanced_mw)},
    {label: 'After the worst loss', color: 'bm', width: 1.25, dash: [2, 2], spans: spans(step => step.after_loss_mw)},
    {label: 'Flow', color: 'ink', width: 2, spans: spans(step => step.flow_mw)}].filter(each => each.spans.length);
  const overloads = steps.filter(step => step.cause);
  return named('line', card(`Line ${line}`, 'positive from its first bus to its second',
    legend(series.toReversed()),
    chart({title: `Flow on ${line}`, height: 240, series, y: {label: 'Flow (MW)', zero: true},
      x: {range: [Date.parse(steps[0].start), Date.parse(steps.at(-1).start) + minutes * 60000]}}),
    overloads.length > 0 && table([
      {title: 'Overloaded on', cell: step => moment(step.start)},
      {title: 'Flow (MW)', number: true, cell: step => signed(step.flow_mw)},
      {title: 'Rating (MW)', number: true, cell: step => number(step.rating_mw)},
      {title: 'Cause', wrap: true, cell: step => sentence(step.cause)}], overloads.toReversed())));
}

export const grid = {
  section: 'Grid',
  api: () => 'grid',
  render(view) {
    const {unit, start, gate, mw, price, costs, why} = INSTRUCTION;
    const columns = [unit, start, gate, mw, price, costs.at(-1), why];
    const title = heading('Grid', `Linear load flow on the steps that have ended. Times are in ${zone.name}.`, period(view.window));
    if (!view.line_count) return [title, empty('No line flow in this period', 'Give the scenario a grid. Flows are published as each step ends.')];
    return [
      title,
      h('.tiles',
        tile({id: 'overloaded', label: 'Overloaded', value: number(view.overloaded), unit: `of ${count(view.line_count, 'line')}`, tone: view.overloaded ? 'bad' : null}),
        tile({id: 'grid-cost', label: 'Decided for the grid', value: money(view.cost), note: 'for the lines below, and for no single line'})),
      lines(view),
      view.steps.length > 0 && course(view),
      named('activations', card(`Activations for ${view.line}`, null, paged(columns, view.activations, 'Nothing was activated for it', {name: 'activations'}))),
      view.others.total > 0 && card('Activations for no single line', null, paged(columns, view.others, null, {name: 'others'}))];
  },
};
