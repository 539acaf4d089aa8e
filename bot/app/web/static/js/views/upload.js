// Choosing a game to review, and the reviews that have been asked for.
import { get, go, pause, post, upload as send } from '../api.js';
import { fill, h } from '../dom.js';
import { recall, remember } from '../memory.js';
import { button, card, dropZone, field, heading, link, reporting, select, table } from '../parts.js';
import { count, duration, formatName, sentence } from '../words.js';
import { GAME_COLUMNS } from './history.js';

const POLL_MS = 1000;
const MEGABYTES = 8;

export const thinkingTime = () => recall('review_ms') ?? 200;

/** The address also says what was asked, so that the review can be made again once it is no longer kept. */
export function reviewPath(id, order) {
  const given = Object.entries(order).filter(([, value]) => value !== null && value !== undefined);
  return `review/replay/${id}?${new URLSearchParams(given)}`;
}

export function timeField(ms = thinkingTime()) {
  const time = select('think_ms', [...new Set([50, 200, 1000, 3000, ms])].map((each) => [each, duration(each / 1000)]), ms);
  time.addEventListener('change', () => remember('review_ms', Number(time.value)));
  return field('Search for each turn', time);
}

/** `place` is where in the game to open the review. */
export function replayForm(ms, place = {}) {
  const [faults, sides, time] = [h(''), h('.row'), timeField(ms)];
  const take = reporting(faults, async (file) => {
    fill(sides);
    const { players, format } = await send('reviews/players', file, MEGABYTES);
    const review = (name, index) => button('.primary', `See it as ${name}`, reporting(faults, async () => {
      const order = { side: `p${index + 1}`, think_ms: time.querySelector('select').value };
      const { id } = await send(`reviews?${new URLSearchParams(order)}`, file, MEGABYTES);
      go(reviewPath(id, { ...order, ...place }));
    }));
    fill(sides, h('strong', formatName(format)), players.map(review));
    sides.querySelector('button').focus();
  });
  return [
    h('.fields', time),
    dropZone('Choose a replay, or drop it here', `A page saved with Showdown’s Download button, or its .log or .json. Up to ${MEGABYTES} MB.`, take),
    sides,
    faults,
  ];
}

export function progressText({ state, ahead, turns, turns_done: done, error }) {
  if (state !== 'running') return state === 'done' ? 'Ready' : sentence(error);
  if (ahead) return `Waiting behind ${count(ahead, 'review')}`;
  return turns ? `Searching turn ${done} of ${turns}` : 'Starting the search';
}

/** A list that keeps its rows, and so the focus, while their progress changes. */
export class ReviewList {
  #rows = new Map();
  #list = h('ul.stack.tight.reviews');
  #faults = h('');

  constructor(title) {
    this.element = Object.assign(card(title, this.#list, this.#faults), { hidden: true });
  }

  show(jobs) {
    for (const job of jobs) {
      const { progress, cancel } = this.#rows.get(job.id) ?? this.#add(job);
      fill(progress, progressText(job));
      cancel.hidden = job.state !== 'running';
    }
    for (const [id, { item }] of this.#rows) item.hidden = !jobs.some((job) => job.id === id);
    this.element.hidden = !jobs.length;
  }

  #add({ id, players, side, format, think_ms: ms, stored_game: game }) {
    const [own, foe] = side === 'p1' ? players : players.toReversed();
    const progress = h('span');
    const cancel = button('.danger', 'Cancel', reporting(this.#faults, () => post(`reviews/${id}/cancel`)));
    const item = h('li.row.spread',
      h('', link('', `${own} against ${foe}`, reviewPath(id, { side, think_ms: ms, game })), h('p.muted.small', `${formatName(format)} · ${duration(ms / 1000)} a turn · `, progress)),
      cancel);
    this.#list.append(item);
    return this.#rows.set(id, { item, progress, cancel }).get(id);
  }
}

export async function upload({ root, signal }) {
  const list = new ReviewList('Reviews');
  fill(root,
    heading('Review', 'Step through a finished game with the bot’s win chance, preferences and beliefs at each turn.'),
    card('Any replay', replayForm()),
    list.element);
  const { games } = await get('games?per_page=8', signal);
  if (games.length) root.append(card(['The latest stored games', link('.small', 'All games', 'history')], table(GAME_COLUMNS, games)));
  for (;;) {
    const { reviews } = await get('reviews', signal);
    list.show(reviews);
    if (!reviews.some(({ state }) => state === 'running')) return;
    await pause(POLL_MS, signal);
  }
}
