// The merit order of one direction on one step.
import {h} from './dom.js';
import {chart, extent, legend} from './chart.js';
import {money, rough} from './words.js';

const spansAlong = points => points.map((point, i) => ({from: i ? points[i - 1].mw : 0, to: point.mw, y: point.price}));
const volume = points => points.at(-1)?.mw ?? 0;

/** Zones that share a price share a line. */
function priceLines(prices, width) {
  const groups = new Map();
  prices.forEach(price => groups.set(price.value, [...groups.get(price.value) ?? [], price.subject]));
  return [...groups].map(([price, zones], i) => ({
    label: `Cleared at ${money(price)}${groups.size > 1 ? ` in ${zones.length > 3 ? `${zones.length} zones` : zones.join(', ')}` : ''}`,
    color: 'ink', width: 1.25, dash: [[5, 4], [2, 3], [9, 3, 2, 3]][i % 3], spans: [{from: 0, to: width, y: price}]}));
}

/** Unless the whole curve is asked for, it shows the part where demand meets supply. */
export function meritOrder(curves, direction, prices, process, whole) {
  const [offered, accepted, demanded] = [curves.offered, curves.accepted, curves.demand].map(volume);
  const used = Math.max(accepted, demanded);
  const width = 1.04 * (whole || !used ? Math.max(offered, used) : Math.max(used, Math.min(offered, 3 * used))) || 1;
  const visible = points => spansAlong(points).filter(span => span.from < width);
  const market = process !== 'bm';
  const supply = [
    {label: market ? 'Accepted' : 'Activated, as bid', color: `${process}-soft`, kind: 'fill', floor: true, solid: true, spans: visible(curves.accepted)},
    {label: market ? 'BSP offers' : 'Price', color: process, width: 2, spans: visible(market ? curves.offered : curves.accepted)}];
  const lines = offered || used ? priceLines(prices, width) : [];

  // Demand at the price cap would flatten everything else, so it is drawn along the edge.
  const [low, high] = extent([...supply, ...lines]);
  const reach = 3 * Math.max(high - low, Math.abs(high), Math.abs(low), 50);
  const near = visible(curves.demand).filter(span => span.y < high + reach && span.y > low - reach);
  const range = extent([...supply, ...lines, {spans: near}]);
  const edge = (range[1] - range[0]) * 0.02;
  const demand = visible(curves.demand).map(span =>
    ({...span, value: span.y, y: Math.max(range[0] + edge, Math.min(range[1] - edge, span.y))}));
  if (demand.length) demand.push({from: demanded, to: demanded, value: demand.at(-1).value, y: direction === 'up' ? range[0] : range[1]});
  const offScale = near.length < demand.length - 1;
  const series = [...supply, ...lines];
  if (demand.length) series.push({label: offScale ? 'TSO demand (price off the scale)' : 'TSO demand', color: 'spilled', width: 2, spans: demand});

  const title = direction === 'up' ? '▲ Upward' : '▼ Downward';
  return h('.merit', {id: `merit-${direction}`},
    h('h3', title, h('span.muted', market
      ? `${rough(offered)} MW offered · ${rough(demanded)} asked · ${rough(accepted)} accepted`
      : `${rough(accepted)} MW activated`)),
    chart({title: `${title} merit order`, height: 270, series,
      blank: !offered && !used && (market ? 'No order in this direction' : 'Nothing was activated in this direction'),
      x: {label: 'Cumulative volume (MW)', range: [0, width]}, y: {label: 'Price per MWh', range, write: money}}),
    (offered > 0 || used > 0) && legend(series.filter(each => each.spans.length)));
}
