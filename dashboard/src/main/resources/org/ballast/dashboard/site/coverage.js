// The overview's totals and charts, which the report and the comparison share.
import {badge, card, h, table, tile} from './dom.js';
import {PROCESSES, costNote, count, duration, frameName, moment, money, number, rough, standing} from './words.js';
import {chart, legend, spansOf, stacked} from './chart.js';
import {outturnSeries} from './costs.js';

const DASHES = [null, [5, 3], [2, 2], [8, 3, 2, 3]];
/** Processes often clear at one price, so RR is drawn wider than those above it. */
const PRICE_WIDTHS = {rr: 3.5, mfrr: 1.5, bm: 2};

export const timeRange = overview =>
  [Date.parse(overview.times[0]), Date.parse(overview.times.at(-1)) + overview.point_minutes * 60000];

export function totals(overview, settlement) {
  const {energy} = overview;
  const mechanism = overview.processes.some(each => each.process === 'bm');
  return h('.tiles',
    tile({id: 'total-need', label: 'Need', value: rough(energy.short_mwh + energy.long_mwh), unit: 'MWh',
      note: `${rough(energy.short_mwh)} short · ${rough(energy.long_mwh)} long`}),
    overview.processes.map(each => tile({id: `total-${each.process}`, color: each.process,
      label: `${PROCESSES[each.process]} covered`, value: rough(energy[`${each.process}_mwh`]), unit: 'MWh',
      note: `BSPs ${rough(each.up_mwh)} up · ${rough(each.down_mwh)} down`})),
    mechanism
      ? tile({id: 'total-unserved', color: 'unserved', label: 'Unserved', value: rough(energy.unserved_mwh), unit: 'MWh',
        tone: energy.unserved_mwh > 0 ? 'bad' : null, note: `${rough(energy.spilled_mwh)} MWh spilled`})
      : tile({id: 'total-left', label: 'Not covered', value: rough(energy.left_mwh), unit: 'MWh', note: 'no mechanism runs'}),
    tile({id: 'total-cost', label: 'Decided cost', value: number(overview.cost, 0), note: costNote(energy)}),
    tile({id: 'total-settled', label: 'Settled cost', value: number(settlement?.cost, 0),
      note: settlement ? `paid for delivery up to ${moment(settlement.to)}` : 'no step is settled'}));
}

export function needSeries(overview, area) {
  const line = (key, label) => ({label, color: key, spans: spansOf(overview.times, overview.point_minutes, area[key])});
  return [
    ...stacked([
      ...overview.processes.map(each => line(each.process, PROCESSES[each.process])),
      line('unserved', 'Unserved'),
      line('spilled', 'Spilled')]),
    {...line('need', 'Need'), color: 'ink', width: overview.times.length > 200 ? 1 : 1.5}];
}

export const priceSeries = (overview, area) => area.prices.map(prices => ({
  label: PROCESSES[prices.process] + (prices.process === 'bm' ? ', mean as bid' : '') + (area.zones.length > 1 ? ` in ${prices.zone}` : ''),
  color: prices.process,
  width: PRICE_WIDTHS[prices.process],
  dash: DASHES[area.zones.indexOf(prices.zone) % DASHES.length],
  spans: spansOf(overview.times, overview.point_minutes, prices.values)}));

/** One area's need over its prices. Ranges may be given, so that two cards can be read against each other. */
export function areaCard(overview, area, {title = area.name, needRange, priceRange, range = timeRange(overview), now, onPick, settlement} = {}) {
  const outturn = outturnSeries(settlement, area.name);
  const left = outturn.imbalance?.spans.some(span => span.y) ? [outturn.imbalance] : [];
  const needs = needSeries(overview, area);
  const prices = [...priceSeries(overview, area), ...outturn.price?.spans.length ? [outturn.price] : []];
  const {energy} = area;
  const section = card(title,
    [`${rough(energy.short_mwh)} MWh short · ${rough(energy.long_mwh)} long`,
      energy.unserved_mwh > 0 && badge('bad', `${rough(energy.unserved_mwh)} MWh unserved`),
      energy.spilled_mwh > 0 && badge('warn', `${rough(energy.spilled_mwh)} MWh spilled`)],
    legend([needs.at(-1), ...needs.slice(0, -1), ...left]),
    chart({title: `Need in ${area.name} and what covered it`, height: 200, series: [...needs, ...left], onPick,
      blank: !needRange && !left.length && needs.every(each => each.spans.every(span => span.y === 0)) && 'In balance throughout',
      x: {range, now, named: true, bare: true}, y: {label: 'MW (+ short, − long)', range: needRange, zero: true}}),
    chart({title: `Prices in ${area.name}`, height: 160, series: prices, onPick, blank: !prices.length && 'No price was set',
      x: {range, now}, y: {label: 'Price per MWh', range: priceRange, write: money}}),
    legend(prices));
  section.classList.add('area');
  return section;
}

export const areaCards = (overview, options) => [
  h('.areas', overview.areas.map(area => areaCard(overview, area, options))),
  overview.point_minutes > overview.step_minutes
    && h('p.muted', `The period is long, so each point is the mean over ${duration(overview.point_minutes * 60)}.`)];

/** Every gate as a cell on its process's lane. */
export function lanes(overview, hrefOf) {
  const {gates} = overview;
  const from = Math.min(...gates.map(gate => Date.parse(gate.start)));
  const length = Math.max(...gates.map(gate => Date.parse(gate.end))) - from;
  const share = millis => `${100 * millis / length}%`;
  const cell = (gate, next) => {
    const [tone, word] = standing(gate);
    const start = Date.parse(gate.start);
    const end = Math.min(Date.parse(gate.end), next && next.start > gate.start ? Date.parse(next.start) : Infinity);
    const name = `${frameName(gate)}: ${word}`;
    return h(`${hrefOf ? 'a' : 'i'}.cell.mark.${tone}`, {href: hrefOf?.(gate), title: name, 'aria-label': name, tabindex: '-1',
      style: {left: share(start - from), width: share(end - start)}});
  };
  const tally = new Map();
  for (const [tone, word] of gates.map(standing)) tally.set(word, {tone, n: (tally.get(word)?.n ?? 0) + 1});
  return [
    h(`.lanes.${gates.length > 400 ? 'dense' : ''}`, overview.processes.map(({process}) => {
      const own = gates.filter(gate => gate.process === process);
      return [h('span', PROCESSES[process]), h('.lane', own.map((gate, i) => cell(gate, own[i + 1])))];
    })),
    h('.legend', [...tally].map(([word, {tone, n}]) => h('span', h(`i.swatch.mark.${tone}`), `${word}: ${number(n)}`)))];
}

export function troubles(overview, name = frameName) {
  const all = overview.failed + overview.missed;
  if (!all) return null;
  const section = card(`${count(all, 'gate')} failed or missed`,
    all > overview.troubles.length && `the latest ${overview.troubles.length}`,
    table([
      {title: 'Gate', cell: name},
      {title: 'Outcome', cell: gate => badge(...standing(gate))},
      {title: 'Why', wrap: true, cell: gate => gate.detail}], overview.troubles.toReversed()));
  section.classList.add('trouble');
  return section;
}
