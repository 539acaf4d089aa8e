// The figures above the list of games.
import { lineChart, roundTicks } from '../charts.js';
import { h } from '../dom.js';
import { card, link, table, tiles } from '../parts.js';
import { count, formatName, host, moment, percent, record, signed } from '../words.js';

const MOST_CHARTS = 4;

const winRate = (row) => percent(row.games > row.unknown ? row.wins / (row.games - row.unknown) : null);
const whose = (row) => `${row.account} on ${host(row.server)}`;
const RECORD = [['Record', record, '.number'], ['Won', winRate, '.number']];
const RATING_CHANGE = ['Elo ±', (row) => (row.rating_change === null ? '' : signed(row.rating_change)), '.number'];

function ratingCard(ladder, several) {
  const { format, points } = ladder;
  const ratings = points.map(([, rating]) => rating);
  const [low, peak] = [Math.min(...ratings), Math.max(...ratings)];
  const figures = h('span.small', h('span.muted', several && `${whose(ladder)} · `, `peak ${peak} · `), h('strong.toned.figure', `now ${ratings.at(-1)}`));
  return card([`Rating in ${formatName(format)}`, figures], lineChart({
    label: `Rating over time, from ${ratings[0]} to ${ratings.at(-1)}`,
    points,
    xTicks: [points[0], points.at(-1)].map(([when]) => [when, moment(when)]),
    yTicks: roundTicks(low - 5, peak + 5),
    marks: [[...points.at(-1), 'own']],
  }));
}

/** Each ladder has a scale of its own, so their changes are never added up. */
function ratingTile(rated) {
  if (rated.length === 1) return ['Rating change', signed(rated[0].rating_change), `in ${formatName(rated[0].format)}`];
  return ['Rating change', '–', rated.length ? `see each of the ${rated.length} ladders below` : 'no rated games'];
}

/** Each link narrows `filter` further. */
export function recordViews(stats, filter) {
  const only = (label, more) => link('', label, `history?${new URLSearchParams({ ...Object.fromEntries(filter), ...more })}`);
  const several = new Set(stats.by_format.map(whose)).size > 1;
  const rated = stats.by_format.filter((row) => row.rating_change !== null);
  const format = (row) => [only(formatName(row.format), { format: row.format }), several && h('.muted.small', whose(row))];
  const team = (row) => [only(row.team, { team: row.team, format: row.format }), h('.muted.small', formatName(row.format))];
  const mostMet = stats.opponents > stats.by_opponent.length && h('span.muted.small', `the ${stats.by_opponent.length} met most`);
  return [
    tiles([
      ['Finished games', stats.games.toLocaleString(), `against ${count(stats.opponents, 'opponent')}`],
      ['Bot’s record', record(stats), stats.ties ? 'won, lost, tied' : 'won, lost'],
      ['Bot’s win rate', winRate(stats), stats.unknown ? `leaving out ${stats.unknown} with no result` : 'of finished games'],
      ratingTile(rated),
    ]),
    h('.columns', stats.ratings.slice(0, MOST_CHARTS).map((ladder) => ratingCard(ladder, several))),
    stats.ratings.length > MOST_CHARTS && h('p.muted.small', `These are the ${MOST_CHARTS} ladders played most. Choose a format to see another.`),
    h('.columns',
      card('By format', table([['Format', format, '.wrap'], ...RECORD, ...(rated.length ? [RATING_CHANGE] : [])], stats.by_format, '.short')),
      stats.by_team.length > 0 && card('By the bot’s team', table([['Team', team, '.wrap'], ...RECORD], stats.by_team, '.short')),
      card(['By opponent', mostMet], table([['Opponent', (row) => only(row.opponent, { opponent: row.opponent })], ...RECORD], stats.by_opponent, '.short'))),
  ];
}
