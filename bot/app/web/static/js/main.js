// Shows the view that the address names.
import { get, post } from './api.js';
import { fill, h } from './dom.js';
import { button, empty, link } from './parts.js';
import { startTheme } from './theme.js';
import { arena } from './views/arena.js';
import { game } from './views/game.js';
import { history } from './views/history.js';
import { live } from './views/live.js';
import { login } from './views/login.js';
import { operation } from './views/operation.js';
import { play } from './views/play.js';
import { review } from './views/review.js';
import { teamJob } from './views/team-job.js';
import { teams } from './views/teams.js';
import { upload } from './views/upload.js';
import { capital, learnFormats, sentence } from './words.js';

// For each name: the view when nothing follows it in the address, and when something does.
const VIEWS = new Map(Object.entries({
  live: [live], history: [history], review: [upload, review], play: [play, game], operation: [operation], arena: [arena],
  teams: [teams, teamJob],
}));

const main = document.querySelector('main');
const signOut = document.querySelector('#sign-out');
let leaving = new AbortController();

/** Ends the view that is shown, and gives the next its element and its signal. */
function clear() {
  leaving.abort();
  leaving = new AbortController();
  const root = h('.stack');
  fill(main, root);
  return { root, signal: leaving.signal };
}

function askForToken() {
  signOut.hidden = true;
  if (!main.querySelector('.login')) login(clear().root, route);
}

function showFailure(root, error) {
  fill(root, empty('This cannot be shown', sentence(error.message), button('.primary', 'Try again', route)));
}

async function route() {
  const { root, signal } = clear();
  try {
    const { mode, formats, format_names: names, has_token: hasToken } = await get('about', signal);
    learnFormats(names);
    signOut.hidden = !hasToken;
    const [path, search] = location.hash.slice(2).split('?');
    const [name, ...rest] = (path || (mode === 'store' ? 'history' : 'live')).split('/');
    markCurrent(name);
    const view = VIEWS.get(name)?.[Math.min(1, rest.length)];
    if (view) await view({ root, signal, mode, formats, rest: rest.map(encodeURIComponent), query: new URLSearchParams(search) });
    else fill(root, empty('There is no such page', 'The address may be mistyped.', link('.button.primary', 'Go to the start', '')));
  } catch (error) {
    if (signal.aborted) return;
    if (error.status === undefined) console.error(error);
    showFailure(root, error);
  }
}

function markCurrent(name) {
  document.title = VIEWS.has(name) ? `${capital(name)} · Forewarn` : 'Forewarn';
  for (const tab of document.querySelectorAll('nav a')) {
    if (tab.hash === `#/${name}`) tab.setAttribute('aria-current', 'page');
    else tab.removeAttribute('aria-current');
  }
}

startTheme(document.querySelector('#theme'));
document.querySelector('#skip').addEventListener('click', () => main.focus());
signOut.addEventListener('click', () => post('logout').then(askForToken, (error) => showFailure(clear().root, error)));
addEventListener('tokenneeded', askForToken);
addEventListener('hashchange', () => {
  main.focus({ preventScroll: true });
  route();
});
route();
