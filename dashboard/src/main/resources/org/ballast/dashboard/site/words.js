// How figures, times and labels are written.

export const PROCESSES = {rr: 'RR', mfrr: 'mFRR', bm: 'Mechanism'};
export const NOTHING = '–';

const numberFormats = [0, 1, 2, 3].map(digits => new Intl.NumberFormat('en-GB', {maximumFractionDigits: digits}));
const moneyFormat = new Intl.NumberFormat('en-GB', {minimumFractionDigits: 2, maximumFractionDigits: 2});
const written = (format, value) =>
  value == null ? NOTHING : format.format(value).replace(/^-(?=[0.]*$)/, '').replace('-', '−');

export const number = (value, digits = 3) => written(numberFormats[digits], value);
export const money = value => written(moneyFormat, value);
/** Fewer decimals as a figure grows, for tiles and tooltips. */
export const rough = value => number(value, Math.abs(value) >= 1000 ? 0 : Math.abs(value) >= 1 ? 1 : 3);
export const signed = (value, write = number) => (value > 0 && /[1-9]/.test(write(value)) ? '+' : '') + write(value);
export const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? '' : 's'}`;
export const sum = (items, figure) => items.reduce((total, item) => total + figure(item), 0);
export const sentence = text => text.charAt(0).toUpperCase() + text.slice(1);
export const plain = label => sentence(label.replaceAll('_', ' '));

/** Every time on a page is shown in the market's time zone. */
export const zone = {name: 'UTC', format: null};

export function useTimezone(name) {
  if (zone.format && zone.name === name) return;
  const format = timeZone => new Intl.DateTimeFormat('en-US', {timeZone, hourCycle: 'h23', weekday: 'short',
    year: 'numeric', month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit', second: '2-digit'});
  try {
    Object.assign(zone, {name, format: format(name)});
  } catch {
    // Java knows a few zones that browsers do not.
    Object.assign(zone, {name: 'UTC', format: format('UTC')});
  }
}

const dated = write => time => time == null ? NOTHING
  : write(Object.fromEntries(zone.format.formatToParts(new Date(time)).map(part => [part.type, part.value])));

export const hourOf = dated(t => `${t.hour}:${t.minute}`);
export const clockOf = dated(t => `${t.hour}:${t.minute}:${t.second}`);
export const dayOf = dated(t => `${t.day} ${t.month}`);
export const dateOf = dated(t => `${t.weekday} ${t.day} ${t.month} ${t.year}`);
export const moment = dated(t => `${t.day} ${t.month} ${t.hour}:${t.minute}`);
export const hours = (start, end) => `${hourOf(start)}–${hourOf(end)}`;
export const delivery = ({start, end}) => `${dayOf(start)} ${hours(start, end)}`;
/** A reason as a sentence, with its times like the others on the page. */
export const prose = text => sentence(text).replace(/(?<= )\d{4}-\d\d-\d\dT\d\d:\d\d:00Z/g, time => Date.parse(time) ? moment(time) : time);
export const isDirect = gate => gate.id.includes('-direct-');
export const frameName = gate => `${isDirect(gate) ? 'Direct ' : ''}${PROCESSES[gate.process]} ${delivery(gate)}`;

export function duration(seconds) {
  if (seconds == null) return NOTHING;
  if (seconds < 1) return `${number(seconds * 1000, 0)} ms`;
  if (seconds < 120) return `${number(seconds, seconds < 10 ? 1 : 0)} s`;
  if (seconds < 7200) return `${number(seconds / 60, 0)} min`;
  return seconds < 172800 ? `${number(seconds / 3600, 1)} h` : `${number(seconds / 86400, 1)} days`;
}

/** M6: a cost is what BSPs are paid, plus a price on the energy that could not be balanced. */
export const costNote = ({unserved_mwh: unserved, spilled_mwh: spilled}) =>
  unserved > 0 ? 'includes the value of lost load' : spilled > 0 ? 'includes the cost of spill' : 'paid to BSPs, less paid by them';

export const nowOf = status => status.run === 'finished' ? null : Date.parse(status.market_time);

/** A gate's tone and its word, the worst thing first. */
export function standing(gate) {
  if (['failed', 'missed', 'late'].includes(gate.status)) return ['bad', plain(gate.status)];
  if (gate.status == null) return ['open', 'Open'];
  if (gate.unserved_mwh > 0) return ['short', 'Unserved energy'];
  if (gate.spilled_mwh > 0) return ['warn', 'Spilled energy'];
  if (gate.solve === 'feasible') return ['warn', 'Time limit'];
  return gate.status === 'closed' ? ['quiet', 'Not cleared here'] : ['good', 'Decided'];
}
