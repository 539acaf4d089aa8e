// Stepping through one game.
import { get } from '../api.js';
import { beliefsView } from '../battle/beliefs.js';
import { boardView } from '../battle/board.js';
import { Log } from '../battle/log.js';
import { weighingView } from '../battle/weighing.js';
import { CHANCE_TICKS, lineChart } from '../charts.js';
import { fill, h, onKeys } from '../dom.js';
import { button, card, heading, reporting, resultChip } from '../parts.js';
import { count, duration, formatName, moment, percent, turnName } from '../words.js';
import { searchButton, waitForSearch } from './searching.js';
import { thinkingTime } from './upload.js';
import { ownTeamView, whatIfView } from './what-if.js';

// Browsers refuse to change the address many times a second.
const ADDRESS_MS = 150;

/** Each page of frames is fetched once, when it is first needed. */
function pager(path, signal) {
  const pages = new Map();
  return (number) => {
    if (!pages.has(number)) {
      pages.set(number, get(`${path}?page=${number}`, signal).catch((error) => {
        pages.delete(number);
        throw error;
      }));
    }
    return pages.get(number);
  };
}

function head(data, id, faults, turn) {
  const { game, frames: [{ board: { own, foe } }], think_ms: ms } = data;
  const facts = [formatName(game.format), count(game.turns, 'turn'), game.team, game.started_at && moment(game.started_at), ms && `searched for ${duration(ms / 1000)} a turn`];
  const other = game.source === 'replay'
    ? searchButton('', `See it as ${foe.name}`, faults, { review: id }, () => ({ side: game.side === 'p1' ? 'p2' : 'p1', think_ms: ms, game: data.stored_game, turn: turn() }))
    : searchButton('', 'Search it afresh', faults, { game: id }, () => ({ think_ms: thinkingTime(), game: id, turn: turn() }));
  return heading(`${own.name} against ${foe.name}`, facts.filter(Boolean).join(' · '), resultChip(game.result), other);
}

function firstPlace(outline, query) {
  const turn = Number(query.get('turn'));
  const found = query.has('frame') ? Number(query.get('frame')) : outline.findIndex((frame) => frame.turn >= turn);
  return found < 0 ? outline.length - 1 : found || 0;
}

export async function review({ root, signal, rest: [kind, id], query }) {
  if (kind !== 'game' && !(await waitForSearch(root, id, query, signal))) return;
  const pageNumbered = pager(kind === 'game' ? `games/${id}` : `reviews/${id}`, signal);
  const data = await pageNumbered(1);
  const { outline, per_page: perPage } = data;
  const searched = kind !== 'game';
  const last = outline.length - 1;
  const name = (index) => (index === last ? 'End' : turnName(outline[index].turn));
  const turningPoints = data.turning_points.toSorted((one, other) => one.frame - other.frame);
  const tone = ({ before, after }) => (after > before ? 'good' : 'bad');
  const points = outline.map(({ chance }, index) => [index, chance]).filter(([, chance]) => chance !== null);
  const [faults, graph, now, middle, log] = [h(''), h(''), h('strong.toned.figure', { 'aria-live': 'polite' }), h('.stack'), new Log({ live: false })];
  const slider = h('input', { type: 'range', min: 0, max: last, 'aria-label': 'Place in the game', oninput: () => show(+slider.value) });
  const [path] = location.hash.split('?');
  let at = 0;
  let addressTimer;
  let arriving;

  function writeAddress() {
    query.set('turn', outline[at].turn);
    query.set('frame', at);
    if (!signal.aborted && location.hash.split('?')[0] === path) history.replaceState(null, '', `${path}?${query}`);
  }

  function keepPlace() {
    if (!addressTimer) writeAddress();
    clearTimeout(addressTimer);
    addressTimer = setTimeout(() => {
      addressTimer = undefined;
      writeAddress();
    }, ADDRESS_MS);
  }

  function drawFrame({ frames, next_log: nextLog }, place) {
    const { board, decision } = frames[place];
    // A frame's log leads up to it, so what came of its choices is in the next one.
    const outcome = (frames[place + 1]?.log ?? nextLog).filter((entry) => entry.kind !== 'turn');
    fill(middle, boardView(board), weighingView(decision, outcome), searched && decision && whatIfView(id, decision.turn), beliefsView(decision, board));
    log.show([...frames.slice(0, place + 1).flatMap((frame) => frame.log), ...outcome], { afresh: true });
  }

  const show = reporting(faults, async (index) => {
    const wanted = (at = Math.max(0, Math.min(last, Math.round(index))));
    const { chance } = outline[at];
    slider.value = at;
    slider.setAttribute('aria-valuetext', name(at));
    fill(now, name(at), chance !== null && `: ${percent(chance)}`);
    fill(graph, points.length > 1
      ? lineChart({
        label: 'Win chance through the game', points, cursor: at, onPick: show, classes: '.low', yTicks: CHANCE_TICKS,
        xTicks: [[0, name(0)], [last, name(last)]], marks: turningPoints.map((point) => [point.frame, point.before, tone(point)]),
      })
      : h('p.muted.small', 'No win chances are kept for this game.', kind === 'game' && ' “Search it afresh” works them out.'));
    keepPlace();
    // While the slider is dragged, one page is fetched at a time, and only for where it then is.
    await arriving?.catch(() => {});
    if (wanted !== at) return;
    const page = await (arriving = pageNumbered(Math.floor(at / perPage) + 1));
    if (wanted === at) drawFrame(page, at % perPage);
  });

  const moves = {
    Home: () => show(0),
    ArrowLeft: () => show(at - 1),
    ArrowRight: () => show(at + 1),
    End: () => show(last),
    p: () => show(turningPoints.findLast((point) => point.frame < at)?.frame ?? at),
    n: () => show(turningPoints.find((point) => point.frame > at)?.frame ?? at),
  };
  onKeys(signal, moves);
  const jump = (point) => button('.small', [name(point.frame), h(`span.toned.${tone(point)}`, `\u00a0${percent(point.before)} → ${percent(point.after)}`)], async () => {
    await show(point.frame);
    // On a small screen, the choices and what came of them are below the board.
    middle.querySelector('.outcome')?.scrollIntoView({ block: 'nearest' });
  });
  const mistake = ({ turn, cost }) => button('.small', [turnName(turn), h('span.toned.bad', `\u00a0−${percent(cost)}`)], () => show(outline.findIndex((frame) => frame.turn === turn)));
  const order = () => ({ side: data.side, think_ms: data.think_ms, game: data.stored_game, turn: outline[at].turn });
  const key = (text) => h('kbd', text);
  fill(root,
    head(data, id, faults, () => outline[at].turn), faults,
    card(['Win chance', now], graph,
      h('.row.stepper', button('', 'Back', moves.ArrowLeft), slider, button('', 'Next', moves.ArrowRight)),
      data.mistakes?.length > 0 && h('.row.mistakes', h('h4', 'Costliest choices'), data.mistakes.map(mistake)),
      h('.row.spread',
        h('.row.turning-points', turningPoints.length > 0 && h('h4', 'Turning points'), turningPoints.map(jump)),
        h('p.keys.muted.small', key('←'), ' ', key('→'), ' step, ', key('p'), ' ', key('n'), ' turning points'))),
    h('.battle', middle, h('aside.stack', log.element, searched && !data.team_known && ownTeamView(id, order))));
  await show(firstPlace(outline, query));
}
