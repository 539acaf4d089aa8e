// Reports from `forewarn arena` and `forewarn tournament`.
import { get, upload } from '../api.js';
import { interval } from '../charts.js';
import { fill, h } from '../dom.js';
import { card, dropZone, field, heading, reporting, select, table } from '../parts.js';
import { count, duration, formatName, moment, record, signed } from '../words.js';

const share = (value) => (value === null ? '–' : `${(value * 100).toFixed(1)}%`);
const milliseconds = (key) => (player) => duration(player[key] / 1000);

const RATINGS = [
  ['Player', (row) => row.name],
  ['Elo', (row) => signed(Math.round(row.elo)), '.number'],
  ['95% interval', (row) => row.ci95.map((bound) => signed(Math.round(bound))).join(' to '), '.number'],
  ['Games', (row) => row.games, '.number.optional'],
  ['Score', (row) => share(row.score), '.number'],
];
const MATCHES = [
  ['Match', (match) => [`${match.a.name} v ${match.b.name}`, h('.muted.small', `${formatName(match.format)} · ${count(match.games, 'game')} · ${match.think_ms} ms · seed ${match.seed}`)]],
  ['Record', record, '.number'],
  ['Score', (match) => h('strong', share(match.score)), '.number'],
  ['95% interval', (match) => match.ci95.map(share).join(' to '), '.number'],
  ['', (match) => interval(match.score, match.ci95), '.optional'],
];
const USAGE = [
  ['Player', (player) => [player.name, h('span.muted', ` v ${player.foe}`)]],
  ['Mean time', milliseconds('mean_think_ms'), '.number'],
  ['Longest', milliseconds('max_think_ms'), '.number'],
  ['Mean CPU', milliseconds('mean_cpu_ms'), '.number'],
  ['Fallbacks', (player) => player.fallbacks, '.number'],
  ['Invalid', (player) => player.invalid_choices, '.number'],
  ['Timeouts', (player) => player.timeouts, '.number'],
];

function reportView({ name, lines, tables, ratings, matches }) {
  const players = matches.flatMap(({ a, b }) => [{ ...a, foe: b.name }, { ...b, foe: a.name }]);
  const columns = (header) => header.map((title, index) => [title, (cells) => cells[index], index ? '.number' : '']);
  return [
    lines.length > 0 && card(name, lines.map((line) => h('p', line))),
    tables.map(({ title, header, rows }) => card(title, table(columns(header), rows))),
    ratings.length > 0 && card('Ratings', table(RATINGS, ratings)),
    matches.length > 0 && [card(['Matches', h('span.muted.small', name)], table(MATCHES, matches)), card('Time for a decision, and faults', table(USAGE, players))],
  ];
}

export async function arena({ root, signal }) {
  const { reports } = await get('arena', signal);
  const [faults, shown] = [h(''), h('.stack.report')];
  const take = reporting(faults, async (file) => fill(shown, reportView({ name: file.name, ...(await upload('arena', file, 2)) })));
  const which = select('report', reports.map((report, index) => [index, `${report.name} (${moment(report.written_at)})`]));
  const show = () => fill(shown, reportView(reports[which.value]));
  which.addEventListener('change', show);
  const how = ['What ', h('code', 'forewarn arena'), ' or ', h('code', 'tournament'), ' wrote with ', h('code', '--html'), ' or ', h('code', '--json'), '.'];
  fill(root,
    heading('Arena', 'How agents scored against one another.', reports.length > 1 && field('Report', which)),
    shown, faults, dropZone('Choose a report, or drop it here', how, take));
  if (reports.length) show();
}
