// Runs a page: listens to the namespace's status, and asks for the page's data again whenever there is news.
import {empty, flatten, h} from './dom.js';
import {dataUrl, fetchText, href, parameter} from './address.js';
import {sentence, useTimezone} from './words.js';
import {showCaller, showConnection, showFrame, showNamespaces, showStatus} from './frame.js';
import {overview} from './overview.js';
import {gates} from './gates.js';
import {gate} from './gate.js';
import {order} from './order.js';
import {unit, units} from './unit.js';
import {pipeline} from './pipeline.js';
import {compare} from './compare.js';
import {ahead} from './ahead.js';
import {grid} from './grid.js';
import {settlement} from './settlement.js';
import {portfolio, portfolios} from './portfolio.js';

const SILENT_MILLIS = 5000;
const RETRY_MILLIS = 1000;
const SHORTEST_PAUSE_MILLIS = 700;
const LONGEST_HOLD_MILLIS = 15000;

/** A page has a section of the menu, an API path and a way to draw the answer. One that ticks asks again without news. */
const page = {gates, gate, order, units, unit, pipeline, compare, ahead, grid, settlement, portfolios, portfolio}[location.pathname.split('/').at(-1)] ?? overview;
const main = document.querySelector('main');
let status = null;
let stream = null;
let heardAt = Date.now();
let lost = false;
let shown = null;
let shownVersion = null;
let requests = 0;
let busy = false;
let restUntil = 0;
let holdUntil = 0;

/** The elements that look like one: by its id, or else by its link and its label. */
const likeOf = ({id, tagName, href: target, className, ariaLabel}) => [...main.getElementsByTagName(tagName)]
  .filter(each => id ? each.id === id : each.href === target && each.className === className && each.ariaLabel === ariaLabel);

/** Replaces the page, keeping the focus, what is being typed, and how far tables are scrolled. */
function show(content) {
  const focused = document.activeElement !== main && main.contains(document.activeElement) ? document.activeElement : null;
  const place = focused && likeOf(focused).indexOf(focused);
  const scrolls = [...main.querySelectorAll('.scroll')].map(box => [box.scrollLeft, box.scrollTop]);
  main.replaceChildren(...flatten(content));
  main.querySelectorAll('.scroll').forEach((box, i) => box.scrollTo(...scrolls[i] ?? [0, 0]));
  const twin = focused && likeOf(focused)[place];
  if (twin) {
    twin.focus({preventScroll: true});
    if (twin.type === 'search') {
      twin.value = focused.value;
      twin.setSelectionRange(focused.selectionStart, focused.selectionEnd);
    }
  }
  document.title = [main.querySelector('h1')?.textContent, status?.namespace, 'Ballast'].filter(Boolean).join(' · ');
}

function showFault(fault) {
  shown = null;
  show(empty(fault.status === 404 ? 'Not found' : 'This page cannot be shown', `${sentence(fault.message)}`));
}

async function refresh() {
  const request = ++requests;
  const {version} = status;
  const began = Date.now();
  busy = true;
  try {
    const text = await fetchText(dataUrl(page.api(status)));
    const state = location.search + status.run + text;
    if (request === requests && state !== shown) {
      show(page.render(JSON.parse(text), status));
      shown = state;
    }
    shownVersion = version;
  } catch (fault) {
    // A request that never arrived leaves the page as it is, and the next status tries again.
    if (fault.status) {
      if (request === requests) showFault(fault);
      shownVersion = fault.status < 500 && fault.status !== 429 ? version : null;
    } else if (!(fault instanceof TypeError && /fetch|load|network/i.test(fault.message))) {
      throw fault;
    }
  } finally {
    busy = false;
    // A page that is dear to compute is asked for less often.
    restUntil = Date.now() + Math.max(SHORTEST_PAUSE_MILLIS, 3 * (Date.now() - began));
  }
}

function hear(news) {
  if (news.run !== status?.run) shownVersion = null;
  status = news;
  heardAt = Date.now();
  lost = false;
  useTimezone(status.timezone);
  showConnection(null);
  showCaller(page.section, status.caller);
  showStatus(status, page === overview);
  // Totals of a history that is only partly read would be wrong.
  if (status.run === 'loading') return;
  if ((page.ticks || status.version !== shownVersion) && !busy && Date.now() > Math.max(restUntil, holdUntil)) refresh();
}

function listen() {
  stream?.close();
  const opened = new EventSource(href('api/events'));
  stream = opened;
  opened.addEventListener('status', event => hear(JSON.parse(event.data)));
  opened.addEventListener('error', () => {
    const refused = opened.readyState === EventSource.CLOSED;
    opened.close();
    lose();
    if (refused) fetchText(href('api/status')).catch(explain);
    setTimeout(() => stream === opened && listen(), refused ? 3 * RETRY_MILLIS : RETRY_MILLIS);
  });
}

/** An event stream does not say why it was refused, so the same question is put to the API. */
function explain(fault) {
  if (!status) showCaller(page.section, {role: fault.status === 403 ? 'provider' : 'viewer'});
  if (fault.status === 401) location.reload();
  else if ([403, 404].includes(fault.status)) showFault(fault);
}

function lose() {
  lost = true;
  shownVersion = null;
  showConnection(Date.now() - heardAt);
}

// A connection can die without a word, which only its silence shows.
let triedAt = 0;
setInterval(() => {
  if (!stream) return;
  if (lost || Date.now() - heardAt > SILENT_MILLIS) lose();
  if (Date.now() - Math.max(heardAt, triedAt) > 2 * SILENT_MILLIS) {
    triedAt = Date.now();
    listen();
  }
}, 1000);

// Browsers allow few connections to one server, so a hidden tab gives its own up.
function attend(visible) {
  stream?.close();
  stream = null;
  if (visible) {
    heardAt = lost ? heardAt : Date.now();
    listen();
  }
}
document.addEventListener('visibilitychange', () => attend(!document.hidden));
addEventListener('pagehide', () => attend(false));
addEventListener('pageshow', event => event.persisted && attend(true));

// The page holds still under a click, an open list or a selection of text.
const hold = millis => () => holdUntil = Date.now() + millis;
main.addEventListener('pointerdown', hold(LONGEST_HOLD_MILLIS));
addEventListener('pointerup', event => event.target.tagName !== 'SELECT' && getSelection().isCollapsed && hold(150)());
addEventListener('pointercancel', hold(150));
main.addEventListener('change', hold(0));

addEventListener('address', () => status && refresh());
addEventListener('theme', () => {
  shown = null;
  if (status) refresh();
});

showFrame();
main.replaceChildren(h('.empty', 'Reading the topics…'));
listen();
showNamespaces(() => parameter('namespace') ?? status?.namespace);
