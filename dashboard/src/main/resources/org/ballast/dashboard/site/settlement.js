import {card, empty, h, tile} from './dom.js';
import {heading, paged, period, search} from './controls.js';
import {moment, money, number, rough, sentence, signed, sum, zone} from './words.js';
import {chart} from './chart.js';
import {earnedColumns, outturnSeries} from './costs.js';
import {portfolioLink, unitLink} from './reasons.js';

const nothingSettled = () => empty('No step of this period has been settled',
  'The settlement stage settles each step when it ends. What release 0.1.0 decided is settled only in a replay.');

function outturnCard(settlement, area) {
  const {imbalance, price} = outturnSeries(settlement, area.name);
  const range = [Date.parse(settlement.from), Date.parse(settlement.to)];
  const section = card(area.name, `${rough(area.short_mwh)} MWh short · ${rough(area.long_mwh)} long`,
    chart({title: `Final imbalance in ${area.name}`, height: 140, series: [{...imbalance, kind: 'fill'}],
      blank: !area.short_mwh && !area.long_mwh && 'In balance throughout', x: {range, bare: true}, y: {label: 'MW (+ short)', zero: true}}),
    chart({title: `Imbalance price in ${area.name}`, height: 170, series: [{...price, dash: null, width: 2}], blank: !price.spans.length && 'No price was set',
      x: {range}, y: {label: 'Price per MWh', write: money}}));
  section.classList.add('area');
  return section;
}

export const settlement = {
  section: 'Settlement',
  api: () => 'settlement',
  render({window, settlement: data, balances, units}, status) {
    const title = heading('Settlement', `The last version of each step that has ended. Times are in ${zone.name}.`, period(window));
    return !data ? [title, nothingSettled()] : [
      title,
      h('.tiles',
        tile({id: 'total-settled', label: 'Settled cost', value: money(data.cost), note: `paid for delivery up to ${moment(data.to)}`}),
        tile({label: 'Final imbalance, short', value: rough(sum(data.areas, area => area.short_mwh)), unit: 'MWh'}),
        tile({label: 'Final imbalance, long', value: rough(sum(data.areas, area => area.long_mwh)), unit: 'MWh'})),
      h('.areas', data.areas.map(area => outturnCard(data, area))),
      card('Payments by unit', 'the dearest first', paged(earnedColumns(unitLink, portfolioLink), units, 'No unit was activated', {name: 'units'})),
      card('Imbalance prices', search('Search areas and reasons'), paged([
        {title: 'Step', sort: 'start', cell: each => moment(each.start)},
        {title: 'Area', sort: 'area', cell: each => each.area},
        {title: 'Imbalance (MW, + short)', sort: 'imbalance_mw', number: true, cell: each => signed(each.imbalance_mw)},
        {title: 'Price per MWh', sort: 'price', number: true, cell: each => money(each.price)},
        {title: 'Version', number: true, cell: each => number(each.version)},
        status.caller.role !== 'provider' && {title: 'What set the price', sort: 'basis', wrap: true, cell: each => sentence(each.basis)}].filter(Boolean),
      balances, 'No step matches', {csv: 'balances'}))];
  },
};
