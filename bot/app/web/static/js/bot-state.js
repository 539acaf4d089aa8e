// What Live and Operation know of the bot that serves the page, and the warnings that they both give.
import { get, pause } from './api.js';
import { notice } from './parts.js';
import { formatName } from './words.js';

const POLL_MS = 1500;
// A link that has died tells nobody, so a request is given up after this long.
const PATIENCE_MS = 10_000;

/** Calls `take` with the bot's state, again and again. While it does not answer, the state is `{silent: true}`. */
export async function pollBot(signal, take) {
  for (; ; await pause(POLL_MS, signal)) {
    take(await get('operation', AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MS)])).catch(() => {
      signal.throwIfAborted();
      return { silent: true };
    }));
  }
}

/** One word for the bot's state, and its tone; nothing while all is well. */
export function trouble(bot) {
  if (bot.stopped) return ['Stopped', 'plain'];
  if (bot.silent) return ['No answer', 'bad'];
  if (bot.status === 'offline') return ['Offline', 'bad'];
  return bot.finishing ? ['Stopping', 'warn'] : bot.paused && ['Paused', 'warn'];
}

function warnings(bot) {
  if (bot.stopped) return [['The bot has stopped', 'plain']];
  if (bot.silent) return [['Forewarn does not answer, so this may be out of date. It may still be playing', 'bad']];
  return [
    bot.status === 'offline' && ['The bot is cut off from Showdown, and is trying to reconnect', 'bad'],
    bot.store_blocked && [`The store cannot be written: ${bot.store_blocked}. Results wait in memory, and no new game starts`, 'bad'],
    bot.finishing ? ['Stopping: the running games will finish, and then the bot exits', 'warn']
      : bot.paused && ['Paused: running games go on and challengers queue, but no game starts', 'warn'],
    ...Object.entries(bot.stopped_formats ?? {}).map(([format, why]) => [`${formatName(format)} is no longer played: ${why}`, 'bad']),
  ].filter(Boolean);
}

export const botNotices = (bot) => warnings(bot).map(([text, tone]) => notice(text, tone));
