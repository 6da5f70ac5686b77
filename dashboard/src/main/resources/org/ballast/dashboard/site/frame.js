// What stands around every page: the menu, the clock, the connection, the alerts, and the next gates.
import {badge, flatten, h, swatch} from './dom.js';
import {fetchText, href, link} from './address.js';
import {PROCESSES, clockOf, dateOf, duration, hourOf, hours, moment, number, rough, sentence, zone} from './words.js';

const SECTIONS = [['./', 'Overview'], ['ahead', 'Next hours'], ['grid', 'Grid'], ['gates', 'Gates'], ['units', 'Units'],
  ['portfolios', 'Portfolios'], ['settlement', 'Settlement'], ['pipeline', 'Pipeline'], ['compare', 'Compare']];
const PROVIDERS_SECTIONS = ['./', 'gates', 'units', 'portfolios', 'settlement'];
const RUNS = {
  loading: ['open', 'Reading history'], waiting: ['quiet', 'Not started'], running: ['good', 'Running'],
  silent: ['bad', 'Sequencer silent'], stopped: ['warn', 'Stopped'], finished: ['quiet', 'Finished']};
const MOST_MARGIN_ALERTS = 3;
const KINDS = {bsp: 'BSP gate', tso: 'TSO gate', mechanism: 'run'};

const byId = id => document.getElementById(id);
const drawn = new Map();
let problems = [];

/** Draws a part only when its data has changed, so that it can be clicked and is not read out again. */
function fill(id, data, build) {
  const state = JSON.stringify(data);
  if (drawn.get(id) !== state) byId(id).replaceChildren(...flatten(build()));
  drawn.set(id, state);
}

/** The menu leaves out what the server would refuse this caller. */
export function showCaller(section, {name, role}) {
  fill('menu', role === 'provider', () => SECTIONS.filter(([path]) => role !== 'provider' || PROVIDERS_SECTIONS.includes(path))
    .map(([path, title]) => h('a', {href: href(path), 'aria-current': title === section && 'page'}, title)));
  fill('caller', [name, role], () => name ? [h('span.muted', `${name}, ${role} `),
    h('button', {id: 'sign-out', type: 'button', onclick: () => fetch('sign-out', {method: 'POST'}).then(() => location.reload())}, 'Sign out')] : null);
}

export function showFrame() {
  const paint = theme => {
    document.documentElement.dataset.theme = theme;
    byId('theme').textContent = theme === 'light' ? 'Dark' : 'Light';
  };
  paint(localStorage.getItem('theme') ?? 'dark');
  byId('theme').addEventListener('click', () => {
    localStorage.setItem('theme', document.documentElement.dataset.theme === 'light' ? 'dark' : 'light');
    paint(localStorage.getItem('theme'));
    dispatchEvent(new Event('theme'));
  });
}

/** Lists the namespaces now and then, since a replay may add one at any time. */
export async function showNamespaces(current) {
  const listed = current() && !document.hidden && !document.body.classList.contains('lost');
  const names = listed ? await fetchText('api/namespaces').then(JSON.parse, () => null) : null;
  if (names) {
    fill('namespaces', names, () => h('label', h('span.hidden', 'Namespace'),
      h('select', {title: 'Namespace', onchange: event => location.assign(href('./', {namespace: event.target.value}))},
        (names.includes(current()) ? names : [current(), ...names]).map(name =>
          h('option', {selected: name === current() && ''}, name)))));
  }
  setTimeout(() => showNamespaces(current), listed ? 15000 : 100);
}

/** The argument is how long the server has been silent, or null while it is heard. */
export function showConnection(silentMillis) {
  const lost = silentMillis != null;
  document.body.classList.toggle('lost', lost);
  fill('connection', lost, () => lost ? badge('bad', 'Connection lost') : badge('good', 'Connected'));
  if (lost) {
    const age = duration(Math.max(1, Math.round(silentMillis / 1000)));
    fill('alerts', age, () => [
      h('p.alert', h('strong', 'Connection lost.'), ` What you see is ${age} old. Trying again…`), problems]);
  }
}

function alertOf(alert, status) {
  const feed = status.feeds.find(each => each.topic === alert.subject);
  const [title, detail] = {
    stage: () => [`Stage ${alert.subject} ${{failed: 'has failed', stopped: 'has stopped'}[alert.state] ?? `is ${alert.state}`}.`,
      alert.state === 'silent' ? 'Its heartbeats have ceased.' : sentence(alert.detail)],
    feed: () => [`Feed ${alert.subject} is stale.`, `Nothing has come since ${moment(feed.last_arrival)}.`],
    cluster: () => ['The dashboard cannot read the topics.', sentence(alert.detail)],
  }[alert.kind]();
  return h(`p.alert.${alert.kind === 'feed' ? 'warn' : ''}`, h('strong', title), ` ${detail} `, link('pipeline', {}, 'See the pipeline'));
}

/** A margin warning's tone and its words. */
export const marginStanding = warning => warning.alert === 'beyond_startable' ? ['bad', 'Short even with every start']
  : ['warn', warning.need_mw > 0 ? 'Starts needed' : 'Stops needed'];

function marginAlerts(warnings) {
  const worst = warnings.toSorted((a, b) => b.alert.localeCompare(a.alert) || b.beyond_mw - a.beyond_mw).slice(0, MOST_MARGIN_ALERTS);
  return worst.map((warning, i) => {
    const [tone, words] = marginStanding(warning);
    return h(`p.alert.${tone}`, h('strong', `${words} in ${warning.area}.`),
      ` From ${hourOf(warning.start)} to ${hourOf(warning.end)} it is up to ${rough(warning.beyond_mw)} MW beyond its margin.`,
      warning.order_by && ` Starts are all open until ${hourOf(warning.order_by)}.`, ' ',
      link('ahead', {}, i === worst.length - 1 && warnings.length > worst.length ? `See why, and ${warnings.length - worst.length} more areas` : 'See why'));
  });
}

const overloadAlert = ({lines, worst}) => h('p.alert',
  h('strong', `Line ${worst.line} was overloaded at ${hourOf(worst.start)}.`),
  ` It carried ${rough(Math.abs(worst.flow_mw))} MW with a rating of ${rough(worst.rating_mw)}.`, lines > 1 && ` ${number(lines)} lines were overloaded in all.`,
  ' ', link('grid', {line: worst.line}, 'See why'));

function countdown(gate, status) {
  if (status.market_time == null) return h('b', 'Waiting');
  const seconds = Math.ceil((Date.parse(gate.time) - Date.parse(status.market_time)) / 1000);
  if (seconds <= 0) return h('b', status.run === 'running' ? 'Closing' : 'Due');
  const [large, small, units] = seconds >= 3600 ? [seconds / 3600, seconds / 60 % 60, ['h', 'min']] : [seconds / 60, seconds % 60, ['min', 's']];
  return [h('b', Math.floor(large)), h('small', units[0]), ' ', h('b', String(Math.floor(small)).padStart(2, '0')), h('small', units[1])];
}

function pace(status) {
  if (status.run !== 'running') return '';
  return status.speed == null ? ' · unpaced' : status.speed === 1 ? '' : ` · ${number(status.speed)}× speed`;
}

export function showStatus(status, large) {
  fill('alerts', [status.alerts, status.margins, status.overloads], () => problems = [
    status.alerts.map(alert => alertOf(alert, status)), marginAlerts(status.margins), status.overloads && overloadAlert(status.overloads)]);
  byId('now').hidden = !large;
  if (!large) {
    fill('small-clock', [status.run, clockOf(status.market_time)], () =>
      [status.market_time && [h('b', clockOf(status.market_time)), h('span.muted', ` ${zone.name} `)], badge(...RUNS[status.run])]);
    return;
  }
  fill('now', [status.run, clockOf(status.market_time), status.next_gates], () => h('.tiles',
    h('.tile.clock',
      h('.label', `Market time, ${zone.name}`, badge(...RUNS[status.run])),
      h('.value', h('b', {id: 'clock'}, status.market_time ? clockOf(status.market_time) : '--:--:--')),
      h('.note', status.market_time && dateOf(status.market_time), pace(status), status.source && ` · replay of ${status.source}`)),
    status.next_gates.map((gate, i) => h(`.tile.next.${i ? '' : 'soonest'}`,
      h('.label', swatch(gate.process), `${PROCESSES[gate.process]} ${KINDS[gate.kind]}`),
      h('.value', countdown(gate, status)),
      h('.note', `at ${hourOf(gate.time)} for ${hours(gate.start, gate.end)}`))),
    status.run === 'finished' && h('.tile.over', h('.label', 'Next gates'), h('p', 'None: this run has closed its last gate.'),
      h('.note', '“ballast export” writes its result files, and “ballast replay” tries it with other settings.'))));
}
