// Running games, as they happen.
import { get, pause } from '../api.js';
import { beliefsView } from '../battle/beliefs.js';
import { boardView } from '../battle/board.js';
import { Log } from '../battle/log.js';
import { weighingView } from '../battle/weighing.js';
import { botNotices, pollBot, trouble } from '../bot-state.js';
import { CHANCE_TICKS, lineChart } from '../charts.js';
import { fill, h, refill } from '../dom.js';
import { button, card, chip, empty, heading, link, resultChip } from '../parts.js';
import { formatName, percent, turnName } from '../words.js';

const RETRY_MS = 2000;
const STORE_POLL_MS = 500;
// How long a result stays in view when another game is waiting.
const RESULT_MS = 8000;

const keyOf = (game) => `${game.battle} ${game.started_at}`;

function clockText({ board, clock, timer_on: timerOn }) {
  if (clock === null) return timerOn ? 'Timer on' : 'No timer';
  return `${board.own.name}’s clock ${Math.floor(clock / 60)}:${String(Math.floor(clock % 60)).padStart(2, '0')}`;
}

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
  #storedAs = null;
  element = h('.stack', this.#head, h('.battle', this.#middle, h('aside.stack', this.#chance, this.#log.element)));

  get over() {
    return Boolean(this.latest.game.result);
  }

  take(update) {
    this.latest = update;
    this.#entries = this.#entries.concat(update.log);
    this.#chances = this.#chances.concat(update.chances);
  }

  /** The store is written in the background, so a game that has just ended may not be found yet. */
  async findInStore(signal) {
    if (this.#storedAs !== null) return;
    const { account, battle } = this.latest.game;
    const { games } = await get(`games?${new URLSearchParams({ account, battle })}`, signal);
    this.#storedAs = games.find((game) => keyOf(game) === keyOf(this.latest.game) && game.result)?.id ?? null;
  }

  /** `state` is a word and a tone that take the place of "Live". */
  drawHead(state) {
    const { game } = this.latest;
    const facts = [formatName(game.format), game.source, game.opponent_rating && `foe rated ${game.opponent_rating}`, game.team];
    const review = this.#storedAs !== null && link('.button', 'Review', `review/game/${this.#storedAs}`);
    const beside = this.over ? [resultChip(game.result), review] : chip(...(state || ['Live', 'good']));
    refill(this.#head, heading(`Against ${game.opponent}`, facts.filter(Boolean).join(' · '), beside));
  }

  drawBattle() {
    const { board, decision } = this.latest;
    fill(this.#middle, boardView(board, !this.over && h('span.figure', clockText(this.latest))), weighingView(decision), beliefsView(decision, board));
    fill(this.#chance, chanceCard(this.#chances));
    this.#log.show(this.#entries);
  }
}

class Screen {
  #games = new Map();
  #shown;
  // The timer that runs while the result of the game in view is being read, and whether it has run out.
  #reading = null;
  #resultRead = false;
  #state = null;
  #tabs = h('.row', { role: 'group', 'aria-label': 'Games' });
  #stage = h('');
  elements = [this.#tabs, this.#stage];

  take({ reset, games: updates }) {
    if (reset) this.#games.clear();
    for (const update of updates) {
      if (update.fresh) this.#games.set(keyOf(update.game), new LiveGame());
      this.#games.get(keyOf(update.game))?.take(update);
    }
    this.#moveOn();
    this.#draw(updates.some((update) => keyOf(update.game) === this.#shown));
  }

  tell(state) {
    this.#state = state;
    this.#draw();
  }

  async offerReview(signal) {
    const game = this.#games.get(this.#shown);
    if (!game?.over) return;
    await game.findInStore(signal);
    game.drawHead();
  }

  /** A finished game stays until its result has been read and there is another: a running one, or else the last to end. */
  #moveOn() {
    const others = [...this.#games].filter(([key]) => key !== this.#shown);
    const [next] = others.find(([, game]) => !game.over) ?? others.at(-1) ?? [];
    for (const [key, game] of others) if (game.over && key !== next) this.#games.delete(key);
    if (!this.#games.has(this.#shown) || (this.#resultRead && next)) this.#turnTo(next);
    if (this.#games.get(this.#shown)?.over) {
      this.#reading ??= setTimeout(() => {
        this.#resultRead = true;
        this.take({ games: [] });
      }, RESULT_MS);
    }
  }

  #turnTo(key) {
    if (this.#games.get(this.#shown)?.over && key !== this.#shown) this.#games.delete(this.#shown);
    clearTimeout(this.#reading);
    [this.#shown, this.#reading, this.#resultRead] = [key, null, false];
  }

  #tab(key, { latest: { game }, over }) {
    const onclick = () => {
      this.#turnTo(key);
      this.take({ games: [] });
      this.#tabs.querySelector('[aria-pressed=true]')?.focus();
    };
    const label = [game.opponent, formatName(game.format), over && 'over'].filter(Boolean).join(' · ');
    return h('button', { type: 'button', value: key, 'aria-pressed': String(key === this.#shown), onclick }, label);
  }

  #draw(changed = false) {
    refill(this.#tabs, this.#games.size > 1 && [...this.#games].map(([key, game]) => this.#tab(key, game)));
    const game = this.#games.get(this.#shown);
    if (!game) {
      refill(this.#stage, empty('No game is running', 'The next one appears here as soon as it begins.', link('.button', 'See past games', 'history')));
      return;
    }
    const isNew = this.#stage.firstChild !== game.element;
    if (isNew) fill(this.#stage, game.element);
    game.drawHead(this.#state);
    if (isNew || changed) game.drawBattle();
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
  const [screen, notices] = [new Screen(), h('.stack.tight')];
  let [bot, connected] = [{}, true];
  fill(root, notices, screen.elements);

  function showState() {
    const state = { ...bot, silent: bot.silent || !connected };
    refill(notices, botNotices(state));
    screen.tell(trouble(state));
  }

  async function followGames() {
    for (;;) {
      await listen(signal, (message) => {
        connected = true;
        screen.take(message);
        showState();
      });
      connected = false;
      showState();
      await pause(RETRY_MS, signal);
      // A socket cannot say why it was refused. If the token has changed, this asks for it.
      await get('about', signal).catch(() => {});
    }
  }

  async function offerReviews() {
    for (; ; await pause(STORE_POLL_MS, signal)) await screen.offerReview(signal).catch(() => {});
  }

  const followBot = () => pollBot(signal, (latest) => {
    bot = latest;
    showState();
  });
  await Promise.all([followGames(), offerReviews(), mode === 'bot' && followBot()]);
}
