// The stored games: a filter, the record that it gives, and the list.
import { get } from '../api.js';
import { fill, h } from '../dom.js';
import { button, card, chip, empty, field, heading, link, reporting, resultChip, select, table } from '../parts.js';
import { RESULTS, count, formatName, moment, signed } from '../words.js';
import { recordViews } from './record.js';

const SOURCES = { ladder: 'Ladder', challenge: 'Challenge', tournament: 'Tournament', play: 'In this page' };
const PERIODS = { 1: 'Last 24 hours', 7: 'Last 7 days', 30: 'Last 30 days' };
const ENDINGS = { forfeit: 'forfeit', timer: 'on time' };
const BOT_RESULTS = { win: 'Bot won', loss: 'Bot lost' };

function ratingChange({ rating_before: before, rating_after: after }) {
  if (after === null) return '';
  return [after, before !== null && h(`span.small.toned.${after < before ? 'bad' : 'good'}`, ` ${signed(after - before)}`)];
}

// The name beside a result is the opponent's, so the result says whose it is.
const outcome = ({ result }) => (BOT_RESULTS[result] ? chip(BOT_RESULTS[result], result) : resultChip(result));

export const GAME_COLUMNS = [
  ['Opponent', (game) => [link('', game.opponent || 'Unknown', `review/game/${game.id}`), game.opponent_team && h('.muted.small.clip', `with ${game.opponent_team}`)]],
  ['Result', (game) => [outcome(game), ENDINGS[game.ending] && h('span.muted.small.optional', ` ${ENDINGS[game.ending]}`)]],
  ['Format', (game) => formatName(game.format), '.optional'],
  ['Kind', (game) => SOURCES[game.source] ?? game.source, '.optional'],
  ['Bot’s team', (game) => game.team, '.optional'],
  ['Turns', (game) => game.turns, '.number.optional'],
  ['Rating', ratingChange, '.number.optional'],
  ['Began', (game) => h('span.muted', moment(game.started_at)), '.number.wrap'],
];
const ACCOUNT_COLUMN = ['Account', (game) => game.account, '.optional'];

/** Each is its name in the address, its label and its options. */
function menus(formats, { accounts, teams }) {
  const named = (names) => names.map((name) => [name, name]);
  return [
    accounts.length > 1 && ['account', 'Account', named(accounts)],
    ['format', 'Format', formats.map((id) => [id, formatName(id)])],
    ['result', 'Result', Object.entries(RESULTS)],
    ['source', 'Kind', Object.entries(SOURCES)],
    ['team', 'Bot’s team', named(teams)],
    ['days', 'Period', Object.entries(PERIODS)],
  ].filter(Boolean);
}

/** An address may have been typed, so an option is found by its label too. What matches none is left out. */
function filterForm(query, menuList) {
  const plain = (text) => text?.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const menu = ([name, label, options]) => {
    const asked = query.get(name);
    const found = options.find(([value]) => value === asked) ?? options.find((option) => option.map(plain).includes(plain(asked)));
    return field(label, select(name, [['', 'All'], ...options], found?.[0]));
  };
  return h('form.card.fields', { 'aria-label': 'Filter', onsubmit: (event) => event.preventDefault() },
    menuList.map(menu),
    field('Opponent', h('input', { name: 'opponent', type: 'search', placeholder: 'Whole name', value: query.get('opponent') })));
}

function gameList({ games, total, page, pages }, columns, turnTo) {
  const step = (label, to) => Object.assign(button('', label, () => turnTo(to, label)), { name: label, disabled: to < 1 || to > pages });
  return card(['Games', h('span.muted.small', count(total, 'game'))],
    table(columns, games),
    pages > 1 && h('.row.spread', step('Newer', page - 1), h('span.muted.small', `Page ${page} of ${pages}`), step('Older', page + 1)));
}

/** A page past the end gives the last one. */
async function loadPage(filter, page, signal) {
  const found = await get(`games?${new URLSearchParams([...filter, ['page', page]])}`, signal);
  return found.page > found.pages ? loadPage(filter, found.pages, signal) : found;
}

export async function history({ root, signal, formats, query }) {
  const stored = await get('filters', signal);
  if (!stored.accounts.length) {
    const how = ['Games are kept here when the bot plays them with ', h('code', 'forewarn ladder'), ' or ', h('code', 'forewarn accept'), ', and when you play it.'];
    fill(root, empty('No games yet', how, link('.button.primary', 'Play the bot', 'play'), link('.button', 'Review a replay', 'review')));
    return;
  }
  const [faults, figures, list] = [h(''), h('.stack'), h('.games')];
  const form = filterForm(query, menus(formats, stored));
  const columns = stored.accounts.length > 1 ? GAME_COLUMNS.toSpliced(2, 0, ACCOUNT_COLUMN) : GAME_COLUMNS;
  let filter;

  function drawList(games) {
    const address = new URLSearchParams(games.page > 1 ? [...filter, ['page', games.page]] : filter);
    window.history.replaceState(null, '', `#/history?${address}`);
    fill(list, games.total ? gameList(games, columns, turnTo) : empty('No game matches', 'Try a wider filter.', link('.button', 'Clear the filter', 'history')));
  }

  const turnTo = reporting(faults, async (page, pressed) => {
    const asked = filter;
    const games = await loadPage(asked, page, signal);
    if (asked !== filter) return;
    drawList(games);
    (list.querySelector(`[name=${pressed}]:enabled`) ?? list.querySelector('button:enabled'))?.focus();
  });

  async function apply(page) {
    const asked = (filter = new URLSearchParams([...new FormData(form)].filter(([, value]) => value)));
    const [stats, games] = await Promise.all([get(`stats?${asked}`, signal), loadPage(asked, page, signal)]);
    if (asked !== filter) return;
    fill(figures, stats.games > 0 && recordViews(stats, asked));
    drawList(games);
  }

  await apply(Math.min(Math.max(1, parseInt(query.get('page'), 10) || 1), 1e9));
  form.addEventListener('change', reporting(faults, () => apply(1)));
  fill(root, heading('History', 'Results and teams are the bot’s. Choose a game to step through it.'), form, faults, figures, list);
}
