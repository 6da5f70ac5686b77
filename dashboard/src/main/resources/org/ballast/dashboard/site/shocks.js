// The columns of outages and of cuts. Each takes the way to write a unit's name, since the report has no links.
import {badge, h} from './dom.js';
import {moment, number, prose, signed} from './words.js';

export const outageColumns = unit => [
  {title: 'Unit', sort: 'unit', cell: outage => unit(outage.unit)},
  {title: 'Zone', sort: 'zone', cell: outage => outage.zone},
  {title: 'From', sort: 'start', cell: outage => moment(outage.start)},
  {title: 'Known until', cell: outage => moment(outage.end)},
  {title: 'Out (MW)', sort: 'mw', number: true, cell: outage => number(outage.mw)},
  {title: 'Left (MW)', number: true, cell: outage => number(outage.left_mw)}];

function cutKind(cut) {
  if (cut.rule.startsWith('D')) return badge('bad', 'Breach that stays');
  return badge('warn', cut.rule === 'R3' ? 'Flow cut' : cut.activation ? 'Activation cut' : 'Plan cut');
}

export const cutColumns = unit => [
  unit && {title: 'Unit or border', sort: 'subject', cell: cut => cut.rule === 'R3' ? cut.subject : unit(cut.subject)},
  {title: 'Step', sort: 'start', cell: cut => moment(cut.start)},
  {title: 'Made at', sort: 'time', cell: cut => moment(cut.time)},
  {title: 'What', cell: cut => h('span', {title: cut.activation}, cutKind(cut))},
  {title: 'From (MW)', number: true, cell: cut => signed(cut.from_mw)},
  {title: 'To (MW)', number: true, cell: cut => signed(cut.to_mw)},
  {title: 'Cause', sort: 'rule', wrap: true, cell: cut => [h('span.rule', cut.rule), ` ${prose(cut.detail)}`]}].filter(Boolean);
