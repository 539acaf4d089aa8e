// Waiting for a review's search, and the way on when there is none to wait for.
import { get, go, pause, post } from '../api.js';
import { fill, h } from '../dom.js';
import { button, card, empty, link, reporting } from '../parts.js';
import { sentence } from '../words.js';
import { ReviewList, progressText, replayForm, reviewPath } from './upload.js';

const POLL_MS = 300;

/** `source` is `{game}` or `{review}`. `kept` goes into the address. */
export function searchButton(selector, label, faults, source, kept) {
  return button(selector, label, reporting(faults, async () => {
    const { side = '', think_ms: ms, ...rest } = kept();
    const { id } = await post(`reviews?${new URLSearchParams({ ...source, side, think_ms: ms })}`);
    go(reviewPath(id, { side: side || null, think_ms: ms, ...rest }));
  }));
}

function wayOn(title, cause, query) {
  const { game, side, think_ms: ms = 200, turn } = Object.fromEntries(query);
  const faults = h('');
  const again = game
    ? [h('.row', searchButton('.primary', 'Search it again', faults, { game }, () => ({ side, think_ms: ms, game, turn })), link('.button', 'See it as played', `review/game/${game}`)), faults]
    : replayForm(Number(ms), { turn });
  return card([title, link('.small', 'All reviews', 'review')], h('p.muted', cause), again);
}

/** Resolves to whether the review is ready. If it never will be, `root` says why. */
export async function waitForSearch(root, id, query, signal) {
  const [bar, status, faults, ahead] = [h('progress', { 'aria-label': 'Turns searched' }), h('p.progress'), h(''), new ReviewList('Ahead of it')];
  const waiting = empty('Going over the game', 'The bot is searching each turn, knowing only what that player knew.',
    button('.danger', 'Cancel', reporting(faults, () => post(`reviews/${id}/cancel`))));
  waiting.lastChild.before(status, bar, faults);
  for (;;) {
    const { reviews } = await get('reviews', signal);
    const job = reviews.find((each) => each.id === id);
    if (!job) fill(root, wayOn('This review is no longer kept', 'Only the last ten are, and only until Forewarn stops.', query));
    else if (job.state === 'failed') fill(root, wayOn('This review did not finish', sentence(job.error), query));
    if (job?.state !== 'running') return job?.state === 'done';
    if (!waiting.isConnected) fill(root, waiting, ahead.element);
    fill(status, progressText(job));
    if (job.turns) Object.assign(bar, { max: job.turns, value: job.turns_done });
    ahead.show(reviews.filter((each) => each.state === 'running' && each.ahead < job.ahead));
    await pause(POLL_MS, signal);
  }
}
