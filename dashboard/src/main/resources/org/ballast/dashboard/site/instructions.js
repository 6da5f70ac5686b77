// The columns of activations: what each was for, what it costs, what its provider answered, and what cuts have left of it.
import {badge, h, swatch} from './dom.js';
import {link} from './address.js';
import {PROCESSES, NOTHING, clockOf, delivery, moment, money, plain, prose, signed} from './words.js';
import {unitLink} from './reasons.js';

const PURPOSES = {balance: ['quiet', 'Balance'], look_ahead: ['open', 'Ordered ahead'], grid: ['warn', 'Grid']};

const why = each => [
  badge(...PURPOSES[each.purpose] ?? ['quiet', plain(each.purpose)]),
  each.direct && [' ', badge('open', 'Direct')],
  each.reason && ` ${prose(each.reason)}`,
  each.outside_order && h('span.muted', ` Outside bid ${each.outside_order}`),
  each.cut_because && h('div', ' ', badge('bad', each.standing_mw ? `Cut to ${signed(each.standing_mw)} MW` : 'Cut'), ` ${each.cut_because}`)];

export const ANSWERS = {awaited: ['open', 'Awaited'], accepted: ['good', 'Accepted'], unavailable: ['bad', 'Unavailable'], silent: ['quiet', 'Silent']};

const answerOf = ({answer}) => !answer ? NOTHING : [
  badge(...ANSWERS[answer.status]),
  answer.status === 'awaited' && ` by ${clockOf(answer.due)}`,
  answer.late && ' late',
  answer.reason && h('div.muted.reply', ` “${answer.reason}”`)];

const amount = (title, key, sort) => ({title, sort, number: true, cell: each => money(each[key])});

export const INSTRUCTION = {
  unit: {title: 'Unit', sort: 'unit', cell: each => each.moves_unit ? unitLink(each.unit, each.gate) : each.unit},
  zone: {title: 'Zone', sort: 'zone', cell: each => each.zone},
  start: {title: 'Delivery', sort: 'start', cell: delivery},
  gate: {title: 'Decided by', sort: 'process', cell: each => link('gate', {id: each.gate}, swatch(each.process), `${each.direct ? 'Direct ' : ''}${PROCESSES[each.process]} ${moment(each.frame_start)}`)},
  mw: {title: 'Power (MW)', sort: 'mw', number: true, cell: each => signed(each.mw)},
  price: amount('Price per MWh', 'price', 'price'),
  costs: [amount('Energy', 'for_energy'), amount('Start-up', 'startup_cost'), amount('Make-whole', 'make_whole'), amount('Cost', 'cost', 'cost')],
  answer: {title: 'Answer', sort: 'answer', cell: answerOf},
  why: {title: 'Why', sort: 'purpose', wrap: true, cell: why}};
