import {badge, card, empty, h, swatch, table, tile} from './dom.js';
import {href, link, parameter} from './address.js';
import {heading, paged, period} from './controls.js';
import {PROCESSES, count, frameName, moment, money, number, rough, signed, standing, sum} from './words.js';
import {extent} from './chart.js';
import {areaCard, needSeries, priceSeries} from './coverage.js';
import {priceSpread} from './gates.js';

const hasPartner = status => parameter('with') ?? status.source;

function chooser(namespaces, status) {
  const others = namespaces.filter(name => name !== status.namespace);
  return [
    heading('Compare', 'A what-if replay beside its source.'),
    others.length
      ? card(`Set another namespace beside ${status.namespace}`, null,
        h('.chips', others.map(name => h('a.button', {href: href('compare', {namespace: name, with: status.namespace})}, name))))
      : null,
    empty(others.length ? 'Or make a new what-if' : 'There is no other namespace to compare with',
      'Replay a period with a changed setting, then open it here: ballast replay --into what-if --set rr.blocks=false')];
}

function figuresOf({overview, breakdown, settlement}) {
  const {energy} = overview;
  const figures = {'Net cost': overview.cost, 'Of it, later steps’ cost': breakdown.after_period, 'Settled cost': settlement?.cost,
    'Not covered (MWh)': energy.left_mwh, 'Unserved (MWh)': energy.unserved_mwh, 'Spilled (MWh)': energy.spilled_mwh};
  for (const [process, name] of Object.entries(PROCESSES)) {
    const own = overview.processes.find(each => each.process === process);
    if (own) Object.assign(figures, {[`${name} cost`]: own.cost, [`${name} up (MWh)`]: own.up_mwh, [`${name} down (MWh)`]: own.down_mwh});
  }
  return figures;
}

function totalsTable({base, other}) {
  const [before, after] = [figuresOf(base), figuresOf(other)];
  const write = name => name.endsWith('cost') ? money : number;
  return card('Totals', null, table([
    {title: 'Figure', wrap: true, cell: name => name},
    {title: base.namespace, number: true, cell: name => write(name)(before[name])},
    {title: other.namespace, number: true, cell: name => write(name)(after[name])},
    {title: 'Change', number: true, cell: name => name === 'Settled cost' && base.settlement?.to !== other.settlement?.to ? 'other steps'
      : h('b', signed((after[name] ?? 0) - (before[name] ?? 0), write(name)))}],
  Object.keys({...before, ...after})));
}

const settingsTable = ({base, other, settings}) => card('Settings that differ', null, settings.length ? table([
  {title: 'Setting', cell: setting => setting.key},
  ...[[base, 'base'], [other, 'other']].map(([side, key]) =>
    ({title: side.namespace, wrap: true, cell: setting => setting[key]?.join(', ') ?? h('span.muted', 'default')}))], settings)
  : empty('The settings are the same'));

/** Each area twice, on the same scales. */
function areas({base, other, window}) {
  const range = [Date.parse(window.from), Date.parse(window.to)];
  return other.overview.areas.map(({name}) => {
    const sides = [base, other].map(side => ({...side, area: side.overview.areas.find(area => area.name === name)})).filter(side => side.area);
    const needRange = extent(sides.flatMap(side => needSeries(side.overview, side.area)), true);
    const priceRange = extent(sides.flatMap(side => priceSeries(side.overview, side.area)));
    return h('.pair', sides.map(side => areaCard(side.overview, side.area, {title: [name, h('span.muted', ` in ${side.namespace}`)], range, needRange, priceRange})));
  });
}

function differences(view) {
  const both = write => each => {
    const [before, after] = [each.base, each.other].map(gate => gate ? write(gate) : 'no gate');
    return before === after ? before : [h('span.muted', `${before} → `), after];
  };
  const open = each => ['base', 'other'].filter(side => each[side])
    .map((side, i) => [i > 0 && ' · ', link('gate', {namespace: view[side].namespace, id: each.gate.id}, view[side].namespace)]);
  return card('Gates that differ', `${view.base.namespace} → ${view.other.namespace}`, paged([
    {title: 'Gate and delivery', sort: 'start', cell: each => [swatch(each.gate.process), frameName(each.gate)]},
    {title: 'Outcome', cell: both(gate => standing(gate)[1])},
    {title: 'Up (MWh)', number: true, cell: both(gate => number(gate.up_mwh, 1))},
    {title: 'Down (MWh)', number: true, cell: both(gate => number(gate.down_mwh, 1))},
    {title: 'Price per MWh', number: true, cell: both(priceSpread)},
    {title: 'Change in cost', sort: 'cost', number: true, cell: each => signed(each.cost_change, money)},
    {title: 'Open in', cell: open}],
  view.differences, 'Every gate came out the same', {csv: 'differences'}));
}

/** What keeps the two costs from standing for the same thing. */
function caveats({base, other, window, cut_short: cutShort}) {
  const unpriced = ({overview: {energy}}) => Math.max(0, energy.left_mwh - energy.unserved_mwh - energy.spilled_mwh);
  const gap = unpriced(other) - unpriced(base);
  const later = other.breakdown.after_period - base.breakdown.after_period;
  const unlike = text => h('p.alert.warn', h('strong', 'Not like with like. '), text);
  return [
    cutShort && h('p.muted', {id: 'cut-short'}, `The comparison ends at ${moment(window.latest)}, since one side has not closed every gate of the later steps.`),
    Math.abs(gap) > 0.05 && unlike(`${(gap > 0 ? other : base).namespace} leaves ${rough(Math.abs(gap))} MWh more of the need uncovered, and its cost puts no price on that.`),
    Math.abs(later) >= 1 && unlike(`${signed(later, money)} of the change in cost is for steps after ${moment(window.to)}, whose needs are not compared.`)];
}

function comparison(view) {
  const {base, other, first} = view;
  const title = `${other.namespace} against ${base.namespace}`;
  if (!base.overview?.times.length || !other.overview?.times.length) {
    return [heading(title), empty('They have no decided period in common yet'), settingsTable(view)];
  }
  const delta = read => read(other.overview) - read(base.overview);
  const activated = overview => sum(overview.processes, each => each.up_mwh + each.down_mwh);
  const moved = (id, label, read, unit) =>
    tile({id, label, unit, value: signed(delta(read), rough), note: `${rough(read(base.overview))} → ${rough(read(other.overview))}`});
  return [
    heading(title, first ? badge('warn', 'They differ') : badge('good', 'No gate differs'), period(view.window)),
    caveats(view),
    h('.tiles',
      moved('cost-change', 'Change in net cost', overview => overview.cost),
      moved('activated-change', 'Change in activated energy', activated, 'MWh'),
      moved('unserved-change', 'Change in unserved energy', overview => overview.energy.unserved_mwh, 'MWh'),
      tile({id: 'differing', label: 'Gates that differ', value: number(view.differences.total), unit: `of ${count(view.compared, 'gate')}`,
        note: first && ['first: ', link('gate', {namespace: (first.other ? other : base).namespace, id: first.gate.id}, frameName(first.gate))]})),
    h('.pair', totalsTable(view), settingsTable(view)),
    areas(view),
    differences(view)];
}

export const compare = {
  section: 'Compare',
  ticks: true,
  api: status => hasPartner(status) ? 'compare' : 'namespaces',
  render: (view, status) => Array.isArray(view) ? chooser(view, status) : comparison(view),
};
