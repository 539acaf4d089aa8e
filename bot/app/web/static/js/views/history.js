// The stored games: a filter, the record that it gives, and the list.
import { get } from '../api.js';
import { fill, h } from '../dom.js';
import { button, card, empty, field, heading, link, reporting, resultChip, select, table } from '../parts.js';
import { RESULTS, count, formatName, moment, signed } from '../words.js';
import { recordViews } from './record.js';

const SOURCES = { ladder: 'Ladder', challenge: 'Challenge', play: 'In this page' };
const ENDINGS = { forfeit: 'forfeit', timer: 'on time' };

function ratingChange({ rating_before: before, rating_after: after }) {
  if (after === null) return '';
  return [after, before !== null && h(`span.small.toned.${after < before ? 'bad' : 'good'}`, ` ${signed(after - before)}`)];
}

export const GAME_COLUMNS = [
  ['Opponent', (game) => link('', game.opponent || 'Unknown', `review/game/${game.id}`)],
  ['Result', (game) => [resultChip(game.result), ENDINGS[game.ending] && h('span.muted.small.optional', ` ${ENDINGS[game.ending]}`)]],
  ['Format', (game) => formatName(game.format), '.optional'],
  ['Kind', (game) => SOURCES[game.source] ?? game.source, '.optional'],
  ['Team', (game) => game.team, '.optional'],
  ['Turns', (game) => game.turns, '.number.optional'],
  ['Rating', ratingChange, '.number.optional'],
  ['Began', (game) => h('span.muted', moment(game.started_at)), '.number'],
];

function filterForm(query, formats, teams) {
  const choose = (label, name, options) => field(label, select(name, [['', 'All'], ...options], query.get(name)));
  return h('form.card.fields', { 'aria-label': 'Filter' },
    choose('Format', 'format', formats.map((id) => [id, formatName(id)])),
    choose('Result', 'result', Object.entries(RESULTS)),
    choose('Kind', 'source', Object.entries(SOURCES)),
    choose('Team', 'team', [...new Set([...teams, query.get('team')])].filter(Boolean).map((name) => [name, name])),
    field('Opponent', h('input', { name: 'opponent', type: 'search', placeholder: 'Whole name', value: query.get('opponent') })));
}

function gameList({ games, total, page, pages }, turnTo) {
  const step = (label, to) => Object.assign(button('', label, () => turnTo(to, label)), { name: label, disabled: to < 1 || to > pages });
  return card(['Games', h('span.muted.small', count(total, 'game'))],
    table(GAME_COLUMNS, games),
    pages > 1 && h('.row.spread', step('Newer', Math.min(page - 1, pages)), h('span.muted.small', `Page ${page} of ${pages}`), step('Older', page + 1)));
}

export async function history({ root, signal, formats, query }) {
  const [faults, figures, list] = [h(''), h('.stack'), h('.games')];
  const load = () => {
    const which = new URLSearchParams([...query].filter(([key]) => key !== 'page'));
    return Promise.all([get(`stats?${which}`, signal), get(`games?${query}`, signal)]);
  };
  const keepInAddress = () => window.history.replaceState(null, '', `#/history?${query}`);
  const turnTo = reporting(faults, async (page, pressed) => {
    query.set('page', page);
    keepInAddress();
    fill(list, gameList(await get(`games?${query}`, signal), turnTo));
    (list.querySelector(`[name=${pressed}]:enabled`) ?? list.querySelector('button:enabled'))?.focus();
  });
  const draw = ([stats, games]) => {
    fill(figures, stats.games > 0 && recordViews(stats));
    fill(list, games.total ? gameList(games, turnTo) : empty('No game matches', 'Try a wider filter.', link('.button', 'Clear the filter', 'history')));
  };

  const first = await load();
  if (!first[1].total && !String(query)) {
    const how = ['Games are kept here when the bot plays them with ', h('code', 'forewarn ladder'), ' or ', h('code', 'forewarn accept'), ', and when you play it.'];
    fill(root, empty('No games yet', how, link('.button.primary', 'Play the bot', 'play'), link('.button', 'Review a replay', 'review')));
    return;
  }
  const form = filterForm(query, formats, first[0].by_team.map((row) => row.team));
  form.addEventListener('submit', (event) => event.preventDefault());
  form.addEventListener('change', reporting(faults, async () => {
    const asked = (query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value)));
    keepInAddress();
    const answers = await load();
    if (asked === query) draw(answers);
  }));
  fill(root, heading('History', 'Choose a game to step through it.'), form, faults, figures, list);
  draw(first);
}
