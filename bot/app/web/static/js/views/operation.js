// The running bot's state and controls.
import { get, pause, post } from '../api.js';
import { botNotices, pollBot, trouble } from '../bot-state.js';
import { lineChart, roundTicks } from '../charts.js';
import { fill, h, refill } from '../dom.js';
import { button, card, empty, heading, link, reporting, table, tiles } from '../parts.js';
import { count, duration, formatName, host } from '../words.js';

const RETRY_MS = 1500;
const FAULTS = {
  fallbacks: 'Fallback choices',
  search_errors: 'Errors in the search',
  late_decisions: 'Late decisions',
  invalid_choices: 'Choices refused',
  timer_losses: 'Games lost on time',
  reconnects: 'Reconnections',
  dropped_messages: 'Messages dropped',
  unreadable_lines: 'Unreadable lines',
};

function summary(bot) {
  const [word, tone] = trouble({ ...bot, paused: false, finishing: false }) || ['Online', 'good'];
  const { win, loss, tie } = bot.record;
  const searching = bot.searching.length ? `searching in ${bot.searching.map(formatName).join(', ')}` : 'not searching';
  return tiles([
    ['Connection', h(`span.toned.${tone}`, word), `${bot.username} on ${host(bot.server)}`],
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
  const setAside = [['Team', (each) => [each.team, h('.muted.small', formatName(each.format))], '.wrap'], ['What the server said', (each) => each.reason, '.wrap']];
  return [
    bot.teams_set_aside.length > 0 && card('Teams set aside', h('p.muted.small', 'The server rejected these, so the bot no longer brings them.'), table(setAside, bot.teams_set_aside)),
    card('Queue', bot.queue.length ? table(queue, bot.queue, '.short') : h('p.muted', 'Nobody is waiting.')),
    card('Faults in this run', table([['Kind', ([, name]) => name], ['Count', tally, '.number']], Object.entries(FAULTS))),
    card('Recent fallbacks', bot.recent.fallbacks.length ? table(fallback, bot.recent.fallbacks, '.short') : h('p.muted', 'The agent made every recent choice itself.')),
  ];
}

/** Silence may be a lost link, so only the bot's own last answer shows that it has stopped. */
async function awaitStops(signal, take) {
  for (;;) {
    const bot = await get('operation?until=stopped', signal).catch(() => null);
    if (bot?.stopped) take(bot);
    if (!bot || bot.stopped) await pause(RETRY_MS, signal);
  }
}

export async function operation({ root, signal, mode }) {
  if (mode !== 'bot') {
    const how = ['A bot started with ', h('code', 'forewarn run'), ', ', h('code', 'ladder'), ' or ', h('code', 'accept'), ' serves this view, with its connection, queue and timing.'];
    fill(root, empty('There is no bot to operate here', how));
    return;
  }
  let bot = {};
  const [faults, notices, figures, lists] = [h(''), h('.stack.tight'), h('.stack'), h('.columns')];
  const act = reporting(faults, async (action) => draw({ ...bot, ...(await post(`operation/${action}`)) }));
  const hold = button('', '', () => act(bot.paused ? 'resume' : 'pause'));
  const stop = button('.danger', 'Stop after these games', () => confirm('The bot will finish its games and exit. This page cannot start it again.') && act('finish'));

  function draw(latest) {
    // Once it has stopped, only another run's answer is news.
    if (bot.stopped && (latest.silent || latest.started_at === bot.started_at)) return;
    bot = latest.silent ? { ...bot, silent: true } : latest;
    fill(hold, bot.paused ? 'Resume' : 'Pause');
    hold.disabled = stop.disabled = Boolean(bot.finishing || bot.stopped || bot.silent);
    for (const part of [figures, lists]) part.classList.toggle('stale', Boolean(bot.silent));
    fill(figures, summary(bot), timing(bot.recent));
    refill(lists, details(bot));
    refill(notices, botNotices(bot));
  }

  draw(await get('operation', signal));
  fill(root, heading('Operation', 'The bot that serves this page.', hold, stop), faults, notices, figures, lists);
  await Promise.all([pollBot(signal, draw), awaitStops(signal, draw)]);
}
