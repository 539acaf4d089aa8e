// The running bot's state and controls.
import { get, pause, post } from '../api.js';
import { lineChart, roundTicks } from '../charts.js';
import { fill, h } from '../dom.js';
import { button, card, empty, heading, link, notice, reporting, table, tiles } from '../parts.js';
import { count, duration, formatName } from '../words.js';

const POLL_MS = 1500;
const CONNECTIONS = { ok: ['Online', 'good'], degraded: ['Online', 'good'], offline: ['Offline', 'bad'] };
const FAULTS = {
  fallbacks: 'Fallback choices',
  late_decisions: 'Late decisions',
  invalid_choices: 'Choices refused',
  timer_losses: 'Games lost on time',
  reconnects: 'Reconnections',
  dropped_messages: 'Messages dropped',
  unreadable_lines: 'Unreadable lines',
};

function summary(bot) {
  const [word, tone] = CONNECTIONS[bot.status];
  const { win, loss, tie } = bot.record;
  const searching = bot.searching.length ? `searching in ${bot.searching.map(formatName).join(', ')}` : 'not searching';
  return tiles([
    ['Connection', h(`span.toned.${tone}`, word), `${bot.username} on ${new URL(bot.server).host}`],
    ['Running games', `${bot.running_games} of ${bot.max_games}`, searching],
    ['This run', `${win}–${loss}${tie ? `–${tie}` : ''}`, `in ${duration(bot.uptime_seconds)}`],
    ['Agent', bot.agent, `${duration(bot.think_ms / 1000)} a decision`],
  ]);
}

function timing({ seconds, median, p95, longest }) {
  if (!seconds.length) return card('Time for a decision', h('p.muted', 'It has made no decision yet.'));
  const figures = h('span.muted.small', `median ${duration(median)} · 95% within ${duration(p95)} · longest ${duration(longest)}`);
  return card(['Time for a decision', figures], lineChart({
    label: 'The time of each recent decision',
    points: seconds.map((each, index) => [index, each]),
    xTicks: [[0, `${count(seconds.length, 'decision')} ago`], [Math.max(1, seconds.length - 1), 'latest']],
    yTicks: roundTicks(0, Math.max(longest, 0.004), (each) => `${+each.toFixed(3)} s`),
  }));
}

function details(bot) {
  const tally = ([key]) => h(bot.counters[key] ? 'strong.toned.warn' : 'span.muted', bot.counters[key]);
  const fallback = [['Where', (each) => link('', `Game ${each.game}, turn ${each.turn}`, `review/game/${each.game}?turn=${each.turn}`)], ['Why', (each) => each.fallback]];
  const queue = [['Challenger', (each) => each.name], ['Format', (each) => formatName(each.format)]];
  return [
    card('Queue', bot.queue.length ? table(queue, bot.queue, '.short') : h('p.muted', 'Nobody is waiting.')),
    card('Faults in this run', table([['Kind', ([, name]) => name], ['Count', tally, '.number']], Object.entries(FAULTS))),
    card('Recent fallbacks', bot.recent.fallbacks.length ? table(fallback, bot.recent.fallbacks, '.short') : h('p.muted', 'The agent made every recent choice itself.')),
  ];
}

export async function operation({ root, signal, mode }) {
  if (mode !== 'bot') {
    const how = ['A bot started with ', h('code', 'forewarn run'), ', ', h('code', 'ladder'), ' or ', h('code', 'accept'), ' serves this view, with its connection, queue and timing.'];
    fill(root, empty('There is no bot to operate here', how));
    return;
  }
  let bot = await get('operation', signal);
  let drawn = '';
  const [faults, notices, figures, lists] = [h(''), h('.stack.tight'), h('.stack'), h('.columns')];
  const act = reporting(faults, async (action) => draw({ ...bot, ...(await post(`operation/${action}`)) }));
  const hold = button('', '', () => act(bot.paused ? 'resume' : 'pause'));
  const stop = button('.danger', 'Stop after these games', () => confirm('The bot will finish its games and exit. This page cannot start it again.') && act('finish'));

  function draw(latest) {
    bot = latest;
    fill(hold, bot.paused ? 'Resume' : 'Pause');
    hold.disabled = stop.disabled = bot.finishing;
    fill(figures, summary(bot), timing(bot.recent));
    // These hold links and alerts, which a needless redraw would take the focus from or read out again.
    const key = JSON.stringify([bot.status, bot.paused, bot.finishing, bot.queue, bot.recent.fallbacks, Object.keys(FAULTS).map((name) => bot.counters[name])]);
    if (key === drawn) return;
    drawn = key;
    fill(lists, details(bot));
    fill(notices,
      bot.status === 'degraded' && notice('The store cannot be written, so records are waiting in memory'),
      bot.finishing ? notice('Stopping: the running games will finish, and then the bot exits', 'warn')
        : bot.paused && notice('Paused: running games go on and challengers queue, but no game starts', 'warn'));
  }

  fill(root, heading('Operation', 'The bot that serves this page.', hold, stop), faults, notices, figures, lists);
  for (draw(bot); ;) {
    await pause(POLL_MS, signal);
    try {
      draw(await get('operation', signal));
    } catch (error) {
      if (error.status !== 0) throw error;
      drawn = '';
      hold.disabled = stop.disabled = true;
      fill(notices, bot.finishing ? notice('The bot has stopped', 'plain') : notice(error.message));
    }
  }
}
