// Charts. uPlot draws the axes and follows the pointer. A series is a list of spans {from, to, y, base}, since every
// figure here holds over a stretch of time or of volume.
import {h, swatch} from './dom.js';
import {rowsOfChart, saveCsv} from './csv.js';
import {dayOf, hourOf, moment, number, rough, zone} from './words.js';

const cssColor = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const FONT = '11px Inter, system-ui, sans-serif';
const NARROWEST_MILLIS = 15 * 60000;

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

/** A zoom holds for every chart of time on the page. It lives in the URL, as #zoom=from,to. */
function zoomTo(range) {
  const ends = range?.map(time => new Date(Math.round(time / 1000) * 1000).toISOString().replace('.000', ''));
  history.replaceState(null, '', location.href.split('#')[0] + (ends ? `#zoom=${ends}` : ''));
  dispatchEvent(new Event('hashchange'));
}

/** The part of a chart's x axis that is shown. */
function shownRange({x}) {
  const [from, to] = (location.hash.match(/^#zoom=(.+),(.+)$/) ?? []).slice(1).map(Date.parse);
  const range = [Math.max(from, x.range[0]), Math.min(to, x.range[1])];
  return !x.label && range[0] < range[1] ? range : x.range;
}

function shownExtent(spec) {
  const [from, to] = shownRange(spec);
  return spec.y.range ?? extent(spec.series.map(each => ({spans: each.spans.filter(span => span.to >= from && span.from <= to)})), spec.y.zero);
}

/** Plus and minus zoom, the arrows move, and 0 shows it all. */
function zoomByKey(event, spec) {
  const move = {'+': [0.5, 0], '=': [0.5, 0], '-': [2, 0], ArrowLeft: [1, -0.25], ArrowRight: [1, 0.25], 0: [Infinity, 0]}[event.key];
  if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  const [from, to] = shownRange(spec);
  const [first, last] = spec.x.range;
  const width = Math.max(NARROWEST_MILLIS, (to - from) * move[0]);
  const start = Math.max(first, Math.min(last - width, (from + to - width) / 2 + move[1] * width));
  zoomTo(width < last - first ? [start, start + width] : null);
}

function zoomByDrag(plot) {
  const {left, width} = plot.select;
  plot.setSelect({width: 0, height: 0}, false);
  const from = plot.posToVal(left, 'x');
  if (width > 0) zoomTo([from, Math.max(from + NARROWEST_MILLIS, plot.posToVal(left + width, 'x'))]);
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
function paintNow(plot, {now, named, unveiled}) {
  if (!(now > plot.scales.x.min && now < plot.scales.x.max)) return;
  const {ctx, bbox} = plot;
  const left = Math.round(plot.valToPos(now, 'x', true));
  ctx.save();
  ctx.fillStyle = cssColor('veil');
  if (!unveiled) ctx.fillRect(left, bbox.top, bbox.left + bbox.width - left, bbox.height);
  ctx.fillStyle = cssColor('muted');
  ctx.fillRect(left, bbox.top, devicePixelRatio, bbox.height);
  if (named) {
    const side = left - bbox.left < 30 * devicePixelRatio ? 1 : -1;
    ctx.textAlign = side > 0 ? 'left' : 'right';
    ctx.textBaseline = 'top';
    ctx.fillText('now', left + side * 3 * devicePixelRatio, bbox.top);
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
    padding: [8, 40, 0, 0],
    legend: {show: false},
    cursor: {y: false, points: {show: false}, drag: {x: timed, y: false, dist: 6, setScale: false}},
    scales: {x: {time: timed, range: () => shownRange(spec)}, y: {range: () => shownExtent(spec)}},
    axes: [
      {...axis, space: 62, size: spec.x.bare ? 6 : timed ? 34 : 22,
        values: spec.x.bare || (spec.blank && !timed) ? silent : timed ? timeTicks : numbers,
        label: spec.x.bare ? undefined : spec.x.label ?? `${spec.x.what ?? 'Delivery time'} (${zone.name})`},
      {...axis, space: 28, size: 48, values: spec.blank ? silent : numbers, label: spec.y.label}],
    series: [{}, {paths: () => null, points: {show: false}}],
    hooks: {draw: [self => paint(self, spec.series), self => paintNow(self, spec.x)], setCursor: [self => tooltip(self, spec, tip)],
      setSelect: [zoomByDrag]},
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
  const timed = !spec.x.label;
  const tip = h('.tip', {hidden: ''});
  const host = h('.chart', {role: 'img', 'aria-label': spec.title, style: {height: `${spec.height}px`}, ...timed && {
    tabindex: '0', 'aria-description': 'Drag or press plus and minus to zoom. The arrows move, and 0 shows it all.',
    onkeydown: event => zoomByKey(event, spec)}},
  tip, spec.blank && h('.blank', spec.blank));
  const whole = h('button.whole', {type: 'button', title: 'Show the whole period', onclick: () => {
    host.focus();
    zoomTo(null);
  }}, 'All');
  let plot = null;
  const follow = () => {
    whole.hidden = shownRange(spec) === spec.x.range;
    plot?.setData(plot.data);
  };
  const observer = new ResizeObserver(() => {
    if (!host.isConnected) {
      observer.disconnect();
      removeEventListener('hashchange', follow);
      plot?.destroy();
    } else if (plot) {
      plot.setSize({width: host.clientWidth, height: spec.height});
    } else {
      addEventListener('hashchange', follow);
      plot = draw(host, spec, tip);
    }
  });
  observer.observe(host);
  follow();
  return h('.figure', host, h('.chart-tools',
    !spec.blank && h('button.csv', {type: 'button', 'aria-label': `Save as CSV: ${spec.title}`, onclick: () => saveCsv(spec.title, rowsOfChart(spec))}, 'CSV'),
    whole));
}
