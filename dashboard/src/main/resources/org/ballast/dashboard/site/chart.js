// Charts. uPlot draws the axes and follows the pointer. A series is a list of spans {from, to, y, base}, since every
// figure here holds over a stretch of time or of volume.
import {h, swatch} from './dom.js';
import {dayOf, hourOf, moment, number, rough, zone} from './words.js';

const cssColor = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const FONT = '11px Inter, system-ui, sans-serif';

/** Spans of equal length from their start times, leaving out those with no value. */
export const spansOf = (times, minutes, values) => times
  .map((time, i) => ({from: Date.parse(time), to: Date.parse(time) + minutes * 60000, y: values[i]}))
  .filter(span => span.y != null);

/** Piles series of spans on each other: upwards from 0 where positive, downwards where negative. */
export function stacked(series) {
  const tops = new Map();
  return series.map(each => ({...each, kind: 'fill', spans: each.spans.map(span => {
    const key = `${span.from} ${span.y < 0}`;
    const base = tops.get(key) ?? 0;
    tops.set(key, base + span.y);
    return {...span, base, y: base + span.y, value: span.y};
  })}));
}

/** The range of some series, with a margin. */
export function extent(series, withZero) {
  let [low, high] = withZero ? [0, 0] : [Infinity, -Infinity];
  for (const span of series.flatMap(each => each.spans)) {
    low = Math.min(low, span.y, span.base ?? span.y, span.before ?? span.y);
    high = Math.max(high, span.y, span.base ?? span.y, span.before ?? span.y);
  }
  if (low > high) return [0, 1];
  const margin = (high - low) * 0.1 || Math.abs(high) * 0.1 || 1;
  return [low === 0 && high > 0 ? 0 : low - margin, high + margin];
}

export const legend = series => h('.legend', series.map(each =>
  h('span', swatch(each.color, each.kind === 'fill' ? 'fill' : each.dash ? 'dashed' : 'line'), each.label)));

function paint(plot, series) {
  const {ctx, bbox} = plot;
  const x = value => Math.round(plot.valToPos(value, 'x', true));
  const y = value => Math.round(Math.max(-1e4, Math.min(1e4, plot.valToPos(value, 'y', true))));
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top - 2, bbox.width, bbox.height + 4);
  ctx.clip();
  for (const each of [{color: 'axis', width: 1, spans: [{from: plot.scales.x.min, to: plot.scales.x.max, y: 0}]}, ...series]) {
    ctx.fillStyle = ctx.strokeStyle = cssColor(each.color);
    ctx.lineWidth = (each.width ?? 1.75) * devicePixelRatio;
    ctx.lineJoin = 'round';
    ctx.setLineDash((each.dash ?? []).map(length => length * devicePixelRatio));
    ctx.beginPath();
    let reached = null;
    for (const span of each.spans) {
      const [left, right] = [x(span.from), x(span.to)];
      if (each.kind === 'fill') {
        const gap = !each.solid && right - left > 5 * devicePixelRatio ? 1 : 0;
        const base = span.base ?? (each.floor ? plot.scales.y.min : 0);
        const height = y(span.y) - y(base) || Math.sign(base - span.y);
        ctx.rect(left + gap, y(base), Math.max(1, right - left - gap), height);
      } else {
        ctx[reached === span.from ? 'lineTo' : 'moveTo'](left, y(span.before ?? span.y));
        ctx.lineTo(right, y(span.y));
        reached = span.to;
      }
    }
    if (each.kind === 'fill') ctx.fill();
    else ctx.stroke();
  }
  ctx.restore();
}

/** Marks the market time, and veils the steps that later gates may still change. */
function paintNow(plot, {now, named}) {
  if (!(now > plot.scales.x.min && now < plot.scales.x.max)) return;
  const {ctx, bbox} = plot;
  const left = Math.round(plot.valToPos(now, 'x', true));
  ctx.save();
  ctx.fillStyle = cssColor('veil');
  ctx.fillRect(left, bbox.top, bbox.left + bbox.width - left, bbox.height);
  ctx.fillStyle = cssColor('muted');
  ctx.fillRect(left, bbox.top, devicePixelRatio, bbox.height);
  if (named) {
    ctx.textAlign = 'right';
    ctx.textBaseline = 'top';
    ctx.fillText('now', left - 3 * devicePixelRatio, bbox.top);
  }
  ctx.restore();
}

function tooltip(plot, spec, tip) {
  const {left} = plot.cursor;
  const at = plot.posToVal(left, 'x');
  const hits = left < 0 ? [] : spec.series
    .map(each => ({each, span: each.spans.find(span => span.from <= at && at < span.to)}))
    .filter(hit => hit.span && hit.span.value !== 0);
  tip.hidden = !hits.length;
  if (tip.hidden) return;
  const {from, to} = hits[0].span;
  const write = spec.y.write ?? rough;
  tip.replaceChildren(
    h('strong', spec.x.label ? `${rough(at)} MW` : `${moment(from)}–${hourOf(to)}`),
    ...hits.map(({each, span}) => h('div', swatch(each.color), h('span', each.label), h('b', span.text ?? write(span.value ?? span.y)))));
  const place = plot.over.offsetLeft + left;
  tip.style.left = `${Math.max(0, place + 14 + tip.offsetWidth > plot.width ? place - 14 - tip.offsetWidth : place + 14)}px`;
}

function timeTicks(plot, ticks) {
  return ticks.map((tick, i) => hourOf(tick) + (i === 0 || dayOf(tick) !== dayOf(ticks[i - 1]) ? `\n${dayOf(tick)}` : ''));
}

function draw(host, spec, tip) {
  const axis = {stroke: cssColor('muted'), font: FONT, labelFont: FONT, labelSize: 16, gap: 4, ticks: {show: false},
    grid: {stroke: cssColor('grid'), width: 1}};
  const numbers = (plot, ticks) => ticks.map(tick => Math.abs(tick) >= 1e5 ? `${number(tick / 1000)}k` : number(tick));
  const silent = (plot, ticks) => ticks.map(() => '');
  const timed = !spec.x.label;
  const plot = new uPlot({
    width: host.clientWidth,
    height: spec.height,
    ms: 1,
    tzDate: time => uPlot.tzDate(new Date(time), zone.name === 'UTC' ? 'Etc/UTC' : zone.name),
    padding: [8, 20, 0, 0],
    legend: {show: false},
    cursor: {y: false, points: {show: false}, drag: {x: false, y: false}},
    scales: {x: {time: timed, range: () => spec.x.range}, y: {range: () => spec.y.range ?? extent(spec.series, spec.y.zero)}},
    axes: [
      {...axis, space: 62, size: spec.x.bare ? 6 : timed ? 34 : 22,
        values: spec.x.bare || (spec.blank && !timed) ? silent : timed ? timeTicks : numbers,
        label: spec.x.bare ? undefined : spec.x.label ?? `${spec.x.what ?? 'Delivery time'} (${zone.name})`},
      {...axis, space: 28, size: 48, values: spec.blank ? silent : numbers, label: spec.y.label}],
    series: [{}, {paths: () => null, points: {show: false}}],
    hooks: {draw: [self => paint(self, spec.series), self => paintNow(self, spec.x)], setCursor: [self => tooltip(self, spec, tip)]},
  }, [spec.x.range, [0, 0]], host);
  if (spec.onPick) {
    plot.over.classList.add('pick');
    plot.over.addEventListener('click', event => spec.onPick(plot.posToVal(event.offsetX, 'x')));
  }
  return plot;
}

/**
 * A chart that draws itself once it is on the page, follows its width, and lets go when it is removed. The x axis is
 * time unless it has a label; a bare one leaves its ticks to the chart below, and `named` writes "now" by that line.
 */
export function chart(spec) {
  const tip = h('.tip', {hidden: ''});
  const host = h('.chart', {role: 'img', 'aria-label': spec.title, style: {height: `${spec.height}px`}},
    tip, spec.blank && h('.blank', spec.blank));
  let plot = null;
  const observer = new ResizeObserver(() => {
    if (!host.isConnected) {
      observer.disconnect();
      plot?.destroy();
    } else if (plot) {
      plot.setSize({width: host.clientWidth, height: spec.height});
    } else {
      plot = draw(host, spec, tip);
    }
  });
  observer.observe(host);
  return host;
}
