import {badge, card, h, swatch} from './dom.js';
import {link} from './address.js';
import {choice, heading, paged} from './controls.js';
import {NOTHING, PROCESSES, frameName, moment, money, number, plain, standing, zone} from './words.js';

export const gateLink = gate => link('gate', {id: gate.id}, swatch(gate.process), frameName(gate));

export const priceSpread = ({lowest_price: low, highest_price: high}) =>
  low === high ? money(low) : `${money(low)} to ${money(high)}`;

const decided = write => gate => gate.status == null ? NOTHING : write(gate);

export const GATE_COLUMNS = [
  {title: 'Gate and delivery', sort: 'start', cell: gateLink},
  {title: 'Closed', sort: 'time', cell: gate => moment(gate.time)},
  {title: 'Outcome', sort: 'status', cell: gate => badge(...standing(gate))},
  {title: 'Up (MWh)', sort: 'up_mwh', number: true, cell: decided(gate => number(gate.up_mwh, 1))},
  {title: 'Down (MWh)', sort: 'down_mwh', number: true, cell: decided(gate => number(gate.down_mwh, 1))},
  {title: 'Price per MWh', sort: 'highest_price', number: true, cell: gate => [priceSpread(gate), gate.process === 'bm' && gate.lowest_price != null && h('span.muted', ' as bid')]},
  {title: 'Unserved (MWh)', sort: 'unserved_mwh', number: true,
    cell: gate => gate.process === 'bm' ? h(`span.${gate.unserved_mwh > 0 ? 'bad' : ''}`, number(gate.unserved_mwh)) : NOTHING},
  {title: 'Net cost', sort: 'cost', number: true, cell: decided(gate => money(gate.cost))}];

export const gates = {
  section: 'Gates',
  api: () => 'gates',
  render: page => [
    heading('Gates', `Every auction and mechanism run that the dashboard keeps, latest first. Times are in ${zone.name}.`),
    card('Auctions and mechanism runs',
      [choice('process', 'Process', [['', 'All processes'], ...Object.entries(PROCESSES)]),
        choice('status', 'Outcome', [['', 'All outcomes'], ...['open', 'decided', 'closed', 'failed', 'missed', 'late'].map(each => [each, plain(each)])])],
      paged(GATE_COLUMNS, page, 'No gate matches'))],
};
