// Stepping through one game.
import { ApiError, get, go, pause, post } from '../api.js';
import { beliefsView } from '../battle/beliefs.js';
import { boardView } from '../battle/board.js';
import { Log } from '../battle/log.js';
import { weighingView } from '../battle/weighing.js';
import { CHANCE_TICKS, lineChart } from '../charts.js';
import { fill, h, onKeys } from '../dom.js';
import { button, card, empty, heading, reporting, resultChip } from '../parts.js';
import { count, formatName, moment, percent, turnName } from '../words.js';

const POLL_MS = 300;

async function searched(root, id, signal) {
  const bar = h('progress', { 'aria-label': 'Turns searched' });
  const waiting = empty('Going over the game', 'The bot is searching each turn, knowing only what that player knew.');
  waiting.append(bar);
  for (;;) {
    const job = await get(`reviews/${id}`, signal);
    if (job.state === 'done') return job;
    if (job.state === 'failed') throw new ApiError(400, job.error);
    if (!waiting.isConnected) fill(root, waiting);
    if (job.turns) Object.assign(bar, { max: job.turns, value: job.turns_done });
    await pause(POLL_MS, signal);
  }
}

function head({ game, frames }, id, faults) {
  const search = (label, order) => button('', label, reporting(faults, async () => go(`review/replay/${(await post(`reviews?${order}`)).id}`)));
  const { own, foe } = frames[0].board;
  const facts = [formatName(game.format), count(game.turns, 'turn'), game.team, game.started_at && moment(game.started_at)];
  const other = game.source === 'replay'
    ? search(`See it as ${foe.name}`, `review=${id}&side=${game.side === 'p1' ? 'p2' : 'p1'}`)
    : search('Search it afresh', `game=${id}`);
  return heading(`${own.name} against ${foe.name}`, facts.filter(Boolean).join(' · '), resultChip(game.result), other);
}

export async function review({ root, signal, rest: [kind, id], query }) {
  const data = kind === 'game' ? await get(`games/${id}`, signal) : await searched(root, id, signal);
  const { frames } = data;
  const last = frames.length - 1;
  const name = (index) => (index === last ? 'End' : turnName(frames[index].board.turn));
  const turningPoints = data.turning_points.toSorted((one, other) => one.frame - other.frame);
  const tone = ({ before, after }) => (after > before ? 'good' : 'bad');
  const points = frames.map((frame, index) => [index, frame.chance]).filter(([, chance]) => chance !== null);
  const entries = frames.flatMap((frame) => frame.log);
  const [faults, graph, now, middle, log] = [h(''), h(''), h('strong.toned.figure', { 'aria-live': 'polite' }), h('.stack'), new Log()];
  const slider = h('input', { type: 'range', min: 0, max: last, 'aria-label': 'Place in the game', oninput: () => show(+slider.value) });
  let at = 0;

  function show(index) {
    at = Math.max(0, Math.min(last, Math.round(index)));
    const { board, decision, chance } = frames[at];
    slider.value = at;
    slider.setAttribute('aria-valuetext', name(at));
    fill(now, name(at), chance !== null && `: ${percent(chance)}`);
    fill(graph, points.length > 1
      ? lineChart({
        label: 'Win chance through the game', points, cursor: at, onPick: show, classes: '.low', yTicks: CHANCE_TICKS,
        xTicks: [[0, name(0)], [last, name(last)]], marks: turningPoints.map((point) => [point.frame, point.before, tone(point)]),
      })
      : h('p.muted.small', 'No win chances are kept for this game.', kind === 'game' && ' “Search it afresh” works them out.'));
    fill(middle, boardView(board), weighingView(decision), beliefsView(decision));
    log.show(entries.slice(0, frames.slice(0, at + 1).reduce((sum, frame) => sum + frame.log.length, 0)), true);
  }

  const moves = {
    Home: () => show(0),
    ArrowLeft: () => show(at - 1),
    ArrowRight: () => show(at + 1),
    End: () => show(last),
    p: () => show(turningPoints.findLast((point) => point.frame < at)?.frame ?? at),
    n: () => show(turningPoints.find((point) => point.frame > at)?.frame ?? at),
  };
  onKeys(signal, moves);
  const jump = (point) => button('.small', [name(point.frame), h(`span.toned.${tone(point)}`, `\u00a0${percent(point.before)} → ${percent(point.after)}`)], () => show(point.frame));
  const key = (text) => h('kbd', text);
  fill(root,
    head(data, id, faults), faults,
    card(['Win chance', now], graph,
      h('.row.stepper', button('', 'Back', moves.ArrowLeft), slider, button('', 'Next', moves.ArrowRight)),
      h('.row.spread',
        h('.row.turning-points', turningPoints.length > 0 && h('h4', 'Turning points'), turningPoints.map(jump)),
        h('p.keys.muted.small', key('←'), ' ', key('→'), ' step, ', key('p'), ' ', key('n'), ' turning points'))),
    h('.battle', middle, h('aside.stack', log.element)));
  const turn = Number(query.get('turn'));
  show(frames.findIndex((frame) => frame.board.turn >= turn));
}
