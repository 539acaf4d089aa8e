// Reports from `forewarn arena` and `forewarn tournament`.
import { get, upload } from '../api.js';
import { interval } from '../charts.js';
import { fill, h } from '../dom.js';
import { card, chip, dropZone, field, heading, notice, reporting, select, table } from '../parts.js';
import { formatName, moment } from '../words.js';

function reportView({ name, lines, tables, matches }) {
  const columns = (header) => header.map((title, index) => [title, (cells) => cells[index], index ? '.number' : '.wrap']);
  const [first] = matches;
  return [
    card([name, first && chip(formatName(first.format))], lines.map((line) => h('p', line)), matches.length === 1 && interval(first.score, first.ci95)),
    tables.map(({ title, header, rows }) => card(title, table(columns(header), rows))),
  ];
}

export async function arena({ root, signal }) {
  const { reports, unreadable } = await get('arena', signal);
  const [selector, faults, shown] = [h(''), h(''), h('.stack.report')];
  const label = (report) => `${report.name} (${report.written_at ? moment(report.written_at) : 'uploaded'})`;

  function showFirst() {
    const which = select('report', reports.map((report, index) => [index, label(report)]));
    which.addEventListener('change', () => fill(shown, reportView(reports[which.value])));
    fill(selector, field('Report', which));
    fill(shown, reportView(reports[0]));
  }

  const take = reporting(faults, async (file) => {
    reports.unshift({ ...(await upload('arena', file, 2)), name: file.name });
    showFirst();
    root.scrollIntoView();
  });
  const how = ['What ', h('code', 'forewarn arena'), ' or ', h('code', 'tournament'), ' wrote with ', h('code', '--html'), ' or ', h('code', '--json'), '.'];
  fill(root,
    heading('Arena', 'How agents scored against one another.', selector),
    unreadable.map(({ name, error }) => notice(`Cannot show ${name}: ${error}`, 'warn')),
    shown, faults, dropZone('Choose a report, or drop it here', how, take));
  if (reports.length) showFirst();
}
