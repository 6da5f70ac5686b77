import {badge, card, empty, h, table} from './dom.js';
import {parameter} from './address.js';
import {heading, paged, search} from './controls.js';
import {NOTHING, PROCESSES, clockOf, count, duration, moment, number, plain, rough, sum, zone} from './words.js';
import {chart, legend, stacked} from './chart.js';

/** The states of an instance, the one that speaks for its stage first. */
const STATES = {stuck: 'bad', working: 'good', idle: 'good', starting: 'open', standby: 'quiet', failed: 'bad', silent: 'bad', stopped: 'quiet'};
const STAGES = {
  sequencer: {job: 'Admits input, closes gates', decides: () => true},
  'streams-bsp': {job: 'Unit states and BSP orders'},
  'streams-tso': {job: 'Needs and TSO orders'},
  clearing: {job: 'RR and mFRR auctions', decides: timing => timing.process !== 'bm'},
  'bm-solver': {job: 'Balancing Mechanism', decides: timing => timing.process === 'bm'},
  settlement: {job: 'Payments and prices, from what streams-bsp reports'}};

const COUNTS = {gates_decided_total: 'Gates decided', gates_failed_total: 'Gates failed', gates_missed_total: 'Gates missed',
  activations_total: 'Activations'};

const stateBadge = state => badge(STATES[state] ?? 'quiet', plain(state));
const fact = (name, ...value) => h('.fact', h('span.muted', name), h('span', value));
const total = (instances, key) => sum(instances, each => each[key]);

function sparkline(rates) {
  const most = Math.max(1, ...rates);
  return h('.spark', {title: 'Records a second, over the last minute'}, rates.map(rate => h('i', {style: {height: `${100 * rate / most}%`}})));
}

function deadline(timings) {
  const last = timings.at(-1);
  if (!last) return null;
  const share = last.took_seconds / last.allowed_seconds;
  return last.allowed_seconds == null
    ? fact('Last gate, no deadline', duration(last.took_seconds))
    : [fact('Last gate', `${duration(last.took_seconds)} of ${duration(last.allowed_seconds)}`),
      h(`.gauge.${share > 0.8 ? 'warn' : ''}`, h('i', {style: {width: `${Math.min(100, 100 * share)}%`}}))];
}

function stage(name, view) {
  const order = Object.keys(STATES);
  const own = view.instances.filter(each => each.stage === name).sort((a, b) => order.indexOf(a.state) - order.indexOf(b.state));
  const {job, decides} = STAGES[name];
  return h(`.node.${STATES[own[0]?.state] ?? 'quiet'}`, {id: `stage-${name}`},
    h('header', h('h3', name), own.length ? stateBadge(own[0].state) : badge('quiet', 'No heartbeat')),
    h('p.muted', job, own.length > 1 && ` · ${count(own.length, 'instance')}`),
    own.length > 0 && [
      sparkline(own[0].rates),
      fact('Throughput', `${number(total(own, 'records_per_second'), 1)} records/s`),
      fact('Lag', count(total(own, 'lag'), 'record'))],
    decides && deadline(view.timings.filter(decides)),
    Object.entries(COUNTS).filter(([key]) => own.some(each => key in each.figures))
      .map(([key, label]) => fact(label, number(sum(own, each => each.figures[key] ?? 0)))));
}

const edge = (...topics) => h('.edge', topics.map(topic => h('span', topic)));

const inputs = status => h('.node.quiet', h('header', h('h3', 'Input')), h('p.muted', 'Last arrival on each topic'),
  status.feeds.map(feed => fact(feed.topic, feed.stale && [badge('warn', 'Stale'), ' '], feed.last_arrival == null ? NOTHING : Date.parse(feed.last_arrival) ? moment(feed.last_arrival) : 'from the outset')));

const topology = (view, status) => card('Topology', null,
  h('.topology',
    inputs(status), edge(),
    stage('sequencer', view), edge('journal'),
    stage('streams-bsp', view), edge('area-shares'),
    stage('streams-tso', view), edge('tso-orders', 'imbalances'),
    h('.solvers', stage('clearing', view), stage('bm-solver', view)),
    h('.return', h('span', 'proposals return to the sequencer, which releases them as activations'))),
  h('.beside', stage('settlement', view)));

function timings({timings: all}) {
  if (!all.length) return card('Time to decide', null, empty('No gate has been decided yet'));
  const times = all.map(timing => Date.parse(timing.time));
  const width = Math.max(60000, (times.at(-1) - times[0]) / 400);
  // Decisions of one time are taken one after another, so their times add up.
  const series = stacked(Object.entries(PROCESSES).map(([process, label]) => ({label, color: process, solid: true,
    spans: all.filter(timing => timing.process === process).map(timing => ({
      from: Date.parse(timing.time), to: Date.parse(timing.time) + 3 * width, y: timing.took_seconds,
      text: duration(timing.took_seconds) + (timing.allowed_seconds == null ? '' : ` of ${duration(timing.allowed_seconds)}`)}))}))
    .filter(each => each.spans.length));
  const shares = all.filter(timing => timing.allowed_seconds != null).map(timing => timing.took_seconds / timing.allowed_seconds);
  return card('Time to decide', shares.length ? `the worst used ${rough(100 * Math.max(...shares))}% of its deadline` : 'this run has no deadlines',
    legend(series),
    chart({title: 'Wall time of the latest decisions', height: 230, series,
      x: {range: [times[0] - width, times.at(-1) + 4 * width], what: 'Gate time'}, y: {label: 'Wall time (s)', zero: true}}));
}

const instances = view => card('Instances', null, table([
  {title: 'Stage', cell: each => each.stage},
  {title: 'Instance', cell: each => h('span.id', {title: each.instance}, each.instance)},
  {title: 'State', cell: each => stateBadge(each.state)},
  {title: 'Records', number: true, cell: each => number(each.processed)},
  {title: 'Lag', number: true, cell: each => number(each.lag)},
  {title: 'Doing', wrap: true, cell: each => each.state === 'silent' ? `last heard at ${clockOf(each.reported_at)}, wall time` : each.detail}],
[...Object.keys(STAGES).flatMap(name => view.instances.filter(each => each.stage === name)), {stage: 'dashboard', instance: 'this one', ...view.dashboard}]));

const rejections = view => card('Rejected input', view.rejected > 0 && [`${number(view.rejected)} in all`, search('Search keys and reasons')],
  paged([
    {title: 'Arrived', sort: 'arrival', cell: each => moment(each.arrival)},
    {title: 'Topic', sort: 'topic', cell: each => each.topic},
    {title: 'Key', sort: 'key', cell: each => h('span.id', {title: each.key}, each.key)},
    {title: 'Reason', sort: 'reason', wrap: true, cell: each => each.reason}],
  view.rejections, parameter('q') ? 'No rejected record matches' : 'No input has been rejected', {csv: 'rejections'}));

const notices = view => view.notices.total > 0 && card('Notices', 'on input that was admitted', paged([
  {title: 'At', sort: 'time', cell: each => moment(each.time)},
  {title: 'Kind', sort: 'kind', cell: each => badge('warn', plain(each.kind))},
  {title: 'Subject', sort: 'subject', cell: each => h('span.id', {title: each.subject}, each.subject)},
  {title: 'What happened', wrap: true, cell: each => each.detail}], view.notices, null, {name: 'notices'}));

export const pipeline = {
  section: 'Pipeline',
  ticks: true,
  api: () => 'pipeline',
  render: (view, status) => [
    heading('Pipeline', `Each stage reports every second. Times are market time in ${zone.name}.`),
    topology(view, status),
    h('.pair', timings(view), instances(view)),
    notices(view),
    rejections(view)],
};
