// Running games, as they happen.
import { get, pause } from '../api.js';
import { beliefsView } from '../battle/beliefs.js';
import { boardView } from '../battle/board.js';
import { Log } from '../battle/log.js';
import { weighingView } from '../battle/weighing.js';
import { CHANCE_TICKS, lineChart } from '../charts.js';
import { fill, h } from '../dom.js';
import { button, card, chip, empty, heading, link, notice, resultChip } from '../parts.js';
import { formatName, percent, turnName } from '../words.js';

const RETRY_MS = 2000;

const clockText = (seconds) =>
  seconds === null ? 'No timer' : `Clock ${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

function chanceCard(chances) {
  if (!chances.length) return null;
  const points = chances.map(({ chance }, index) => [index, chance]);
  const xTicks = [[0, turnName(chances[0].turn)], [Math.max(1, points.length - 1), turnName(chances.at(-1).turn)]];
  const now = h('strong.toned.figure', percent(chances.at(-1).chance));
  return card(['Win chance', now], lineChart({ label: 'Win chance so far', points, xTicks, yTicks: CHANCE_TICKS, classes: '.low' }));
}

class LiveGame {
  #entries = [];
  #chances = [];
  #log = new Log();
  #head = h('');
  #middle = h('.stack');
  #chance = h('');
  element = h('.stack', this.#head, h('.battle', this.#middle, h('aside.stack', this.#chance, this.#log.element)));

  take(update) {
    this.latest = update;
    this.#entries = this.#entries.concat(update.log);
    this.#chances = this.#chances.concat(update.chances);
  }

  draw() {
    const { game, board, clock, decision } = this.latest;
    const facts = [formatName(game.format), game.source, game.opponent_rating && `foe rated ${game.opponent_rating}`, game.team];
    const past = link('.button', 'Review', `history?${new URLSearchParams({ opponent: game.opponent })}`);
    const state = game.result ? [resultChip(game.result), past] : chip('Live', 'good');
    fill(this.#head, heading(`Against ${game.opponent}`, facts.filter(Boolean).join(' · '), state));
    fill(this.#middle, boardView(board, h('span.figure', clockText(clock))), weighingView(decision), beliefsView(decision));
    fill(this.#chance, chanceCard(this.#chances));
    this.#log.show(this.#entries);
  }
}

class Screen {
  #games = new Map();
  #shown = null;
  #tabs = h('.row', { role: 'group', 'aria-label': 'Games' });
  #stage = h('');
  elements = [this.#tabs, this.#stage];

  take({ reset, games: updates }) {
    const games = this.#games;
    if (reset) games.clear();
    // A finished game stays on view until another begins.
    if (updates.some((update) => update.fresh)) {
      for (const [battle, game] of games) if (game.latest.game.result) games.delete(battle);
    }
    for (const update of updates) {
      if (update.fresh) games.set(update.game.battle, new LiveGame());
      games.get(update.game.battle)?.take(update);
    }
    if (reset || updates.some((update) => update.fresh)) this.#show(games.has(this.#shown) ? this.#shown : [...games.keys()][0]);
    else if (updates.some((update) => update.game.battle === this.#shown)) games.get(this.#shown).draw();
  }

  #show(battle) {
    this.#shown = battle;
    const tab = ([key, { latest }]) => {
      const element = button('', `${latest.game.opponent} · ${formatName(latest.game.format)}`, () => {
        this.#show(key);
        this.#tabs.querySelector('[aria-pressed=true]').focus();
      });
      element.setAttribute('aria-pressed', key === battle);
      return element;
    };
    fill(this.#tabs, this.#games.size > 1 && [...this.#games].map(tab));
    const game = this.#games.get(battle);
    fill(this.#stage, game?.element ?? empty('No game is running', 'The next one appears here as soon as it begins.', link('.button', 'See past games', 'history')));
    game?.draw();
  }
}

/** Resolves when the socket closes. */
function listen(signal, take) {
  const socket = new WebSocket(new URL('api/live', location.href).href.replace(/^http/, 'ws'));
  const close = () => socket.close();
  signal.addEventListener('abort', close);
  socket.addEventListener('message', (event) => take(JSON.parse(event.data)));
  return new Promise((resolve) => socket.addEventListener('close', resolve)).then(() => signal.removeEventListener('abort', close));
}

export async function live({ root, signal, mode }) {
  if (mode === 'store') {
    const how = ['Live battles are on the page that the playing bot serves. Start ', h('code', 'forewarn demo'), ' or ', h('code', 'forewarn ladder'), ' and open the address that it prints.'];
    fill(root, empty('No bot is playing here', how, link('.button.primary', 'Play it yourself', 'play'), link('.button', 'See past games', 'history')));
    return;
  }
  const screen = new Screen();
  const faults = h('');
  fill(root, faults, screen.elements);
  for (;;) {
    await listen(signal, (message) => {
      fill(faults);
      screen.take(message);
    });
    fill(faults, notice('The connection to Forewarn is lost, so this may be out of date. Trying again', 'warn'));
    await pause(RETRY_MS, signal);
    // A socket cannot say why it was refused.
    await get('about', signal).catch((error) => {
      if (error.status === 401) throw error;
    });
  }
}
