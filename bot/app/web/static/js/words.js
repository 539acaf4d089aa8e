// Values as text.

export const percent = (share) => (share === null || share === undefined ? '–' : `${Math.round(share * 100)}%`);
export const signed = (number) => (number < 0 ? `−${-number}` : `+${number}`);
export const count = (number, noun) => `${number.toLocaleString()} ${noun}${number === 1 ? '' : 's'}`;
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const sentence = (text) => capital(text) + (/[.?!]$/.test(text) ? '' : '.');
export const record = (row) => `${row.wins}–${row.losses}${row.ties ? `–${row.ties}` : ''}`;
export const turnName = (turn) => (turn ? `Turn ${turn}` : 'Team preview');

export const RESULTS = { win: 'Won', loss: 'Lost', tie: 'Tied', unknown: 'No result' };

export const host = (url) => (URL.canParse(url) ? new URL(url).host : url);

let formatNames = new Map();

/** `names` has Showdown's name for each id, such as "[Gen 9] OU". */
export function learnFormats(names) {
  formatNames = new Map(Object.entries(names));
}

export const formatName = (id) => formatNames.get(id)?.replace(/[[\]]/g, '') ?? id;

export function duration(seconds) {
  if (seconds === null) return '–';
  if (seconds < 1) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 90) return `${+seconds.toFixed(1)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} days`;
}

/** The agent that a person plays. A level searches a fixed amount, so it has no thinking time. */
export function opponentName({ agent, think_ms: ms }) {
  const [, level] = /^level:(.+)/.exec(agent) ?? [];
  return level ? capital(level) : `${agent === 'forewarn' ? 'Full strength' : agent}, ${duration(ms / 1000)} a decision`;
}

const MOMENT = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit' });
export const moment = (unix) => MOMENT.format(unix * 1000).replace(/(?<=:\d\d) /, '\u00a0');
