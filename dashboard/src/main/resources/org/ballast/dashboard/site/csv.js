// Saves what a table or a chart shows as CSV. Text stays text in a spreadsheet.
import {NOTHING} from './words.js';

function csvCell(value) {
  if (typeof value !== 'string') return value ?? '';
  const text = /^'*[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[,";\x00-\x1f]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function saveCsv(title, rows) {
  const text = rows.map(row => `${row.map(csvCell).join(',')}\n`).join('');
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], {type: 'text/csv;charset=utf-8'}));
  link.download = `${title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '') || 'table'}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** A table as it is shown, with its figures as plain numbers. */
export const rowsOfTable = table => [...table.rows].map(row => [...row.cells].map(({textContent: text, classList}) => {
  if (text === NOTHING) return null;
  return classList.contains('number') && /^[+−-]?[\d,]+(\.\d+)?$/.test(text) ? Number(text.replaceAll(',', '').replace('−', '-')) : text;
}));

/** A row for each stretch of the x axis, and a column for each series. */
export function rowsOfChart({series, x}) {
  const place = x.label ? value => value : time => new Date(time).toISOString().replace('.000', '');
  const rows = new Map();
  series.forEach((each, column) => each.spans.forEach(span => {
    const key = `${span.from} ${span.to}`;
    if (!rows.has(key)) rows.set(key, {...span, values: series.map(() => null)});
    rows.get(key).values[column] = span.value ?? span.y;
  }));
  return [
    [...x.label ? ['from_mw', 'to_mw'] : ['start', 'end'], ...series.map(each => each.label)],
    ...[...rows.values()].sort((a, b) => a.from - b.from || a.to - b.to).map(row => [place(row.from), place(row.to), ...row.values])];
}
