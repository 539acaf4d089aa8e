// The figures above the list of games.
import { lineChart, roundTicks } from '../charts.js';
import { h } from '../dom.js';
import { card, link, table, tiles } from '../parts.js';
import { count, formatName, moment, percent, record, signed } from '../words.js';

const winRate = (row) => percent(row.games > row.unknown ? row.wins / (row.games - row.unknown) : null);
const only = (label, filter) => link('', label, `history?${new URLSearchParams(filter)}`);
const RECORD = [['Record', record, '.number'], ['Won', winRate, '.number']];

function ratingCard({ format, account, server, points }, several) {
  const ratings = points.map(([, rating]) => rating);
  const [low, peak] = [Math.min(...ratings), Math.max(...ratings)];
  const whose = several ? `${account} on ${new URL(server).host} · ` : '';
  const figures = h('span.small', h('span.muted', `${whose}peak ${peak} · `), h('strong.toned', `now ${ratings.at(-1)}`));
  return card([`Rating in ${formatName(format)}`, figures], lineChart({
    label: `Rating over time, from ${ratings[0]} to ${ratings.at(-1)}`,
    points,
    xTicks: [points[0], points.at(-1)].map(([when]) => [when, moment(when)]),
    yTicks: roundTicks(low - 5, peak + 5),
    marks: [[...points.at(-1), 'own']],
  }));
}

export function recordViews(stats) {
  const several = new Set(stats.by_format.map((row) => `${row.account} ${row.server}`)).size > 1;
  const format = (row) => [only(formatName(row.format), { format: row.format }), several && h('.muted.small.clip', `${row.account} on ${new URL(row.server).host}`)];
  const team = (row) => [only(row.team, { team: row.team, format: row.format }), h('span.muted.small', ` ${formatName(row.format)}`)];
  const mostMet = stats.opponents > stats.by_opponent.length && h('span.muted.small', `the ${stats.by_opponent.length} met most`);
  return [
    tiles([
      ['Finished games', stats.games.toLocaleString(), `against ${count(stats.opponents, 'opponent')}`],
      ['Record', record(stats), stats.ties ? 'won, lost, tied' : 'won, lost'],
      ['Win rate', winRate(stats), stats.unknown ? `leaving out ${stats.unknown} with no result` : 'of finished games'],
      ['Rating change', stats.rating_change === null ? '–' : signed(stats.rating_change), 'over the rated games'],
    ]),
    h('.columns', stats.ratings.map((ladder) => ratingCard(ladder, several))),
    h('.columns',
      card('By format', table([['Format', format], ...RECORD], stats.by_format, '.short')),
      stats.by_team.length > 0 && card('By team', table([['Team', team], ...RECORD], stats.by_team, '.short')),
      card(['By opponent', mostMet], table([['Opponent', (row) => only(row.opponent, { opponent: row.opponent })], ...RECORD], stats.by_opponent, '.short'))),
  ];
}
