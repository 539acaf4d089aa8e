// A person's game against the bot.
import { ApiError, get, pause, post } from '../api.js';
import { boardView } from '../battle/board.js';
import { choicesView } from '../battle/choices.js';
import { Log } from '../battle/log.js';
import { fill, h, onKeys } from '../dom.js';
import { button, card, empty, heading, link, notice, reporting } from '../parts.js';
import { duration, formatName } from '../words.js';

const RETRY_MS = 2000;
const VERDICTS = { win: 'You won', loss: 'The bot won', tie: 'A tie' };

function ending({ result, game }) {
  return card(VERDICTS[result] ?? 'The game is over',
    h('p.muted', 'The bot’s team and its reasons for every choice are in the review.'),
    h('.row', game !== null && link('.button.primary', 'See what it was thinking', `review/game/${game}`), link('.button', 'Play again', 'play')));
}

export async function game({ root, signal, rest: [id] }) {
  const [head, faults, board, controls, log] = [h(''), h(''), h(''), h('.controls'), new Log()];
  const page = h('.stack', head, faults, h('.battle.playing', h('.stack', board, controls), h('aside.stack', log.element)));
  const forfeit = button('.danger', 'Forfeit', reporting(faults, () => confirm('Forfeit this game?') && post(`play/${id}/forfeit`)));
  let asked;

  function draw(view) {
    if (!page.isConnected) {
      fill(root, page);
      fill(head, heading('You against Forewarn', `${formatName(view.format)} · ${view.agent} · ${duration(view.think_ms / 1000)} a decision`, forfeit));
    }
    forfeit.hidden = Boolean(view.result);
    fill(board, boardView(view.board));
    log.show(view.log);
    // The buttons are left alone while the question stands, so that a half-made choice is not lost.
    const asking = JSON.stringify([view.rqid, view.choices.length, view.result, view.game]);
    if (asking === asked) return;
    asked = asking;
    const choose = reporting(faults, (command) => post(`play/${id}/choose`, { rqid: view.rqid, command }));
    const hadFocus = controls.contains(document.activeElement);
    fill(controls, view.result ? ending(view) : choicesView(view, choose));
    if (hadFocus) Object.assign(controls, { tabIndex: -1 }).focus({ preventScroll: true });
  }

  const press = (event) => event.repeat || controls.querySelector(`[aria-keyshortcuts="${event.key}"]`)?.click();
  onKeys(signal, Object.fromEntries([...'1234567890t'].map((key) => [key, press])));
  for (let version = -1; ;) {
    const view = await get(`play/${id}?after=${version}`, signal).catch((error) => {
      if (error.status !== 0 || version < 0) throw error;
    });
    if (!view) {
      fill(faults, notice('Forewarn does not answer. Trying again', 'warn'));
      await pause(RETRY_MS, signal);
      continue;
    }
    if (view.state === 'failed') throw new ApiError(500, view.error);
    if (view.state === 'starting') fill(root, empty('Setting up the game', 'A private Showdown server is starting on this machine. The first time, it has to be installed, which takes a minute.', h('progress')));
    else draw(view);
    if (view.state === 'over') return;
    version = view.version;
    fill(faults);
  }
}
