// A person's game against the bot.
import { ApiError, get, pause, post } from '../api.js';
import { boardView } from '../battle/board.js';
import { Choices } from '../battle/choices.js';
import { Log } from '../battle/log.js';
import { fill, h, onKeys } from '../dom.js';
import { button, empty, heading, link, notice, reporting } from '../parts.js';
import { formatName, opponentName } from '../words.js';

const RETRY_MS = 2000;
// The second half of a double click must not answer the next question.
const DOUBLE_CLICK_MS = 400;
const VERDICTS = { win: 'You won', loss: 'The bot won', tie: 'A tie' };

export const forfeit = (id) => confirm('Forfeit this game?') && post(`play/${id}/forfeit`);

function ending({ game }) {
  return [
    h('p.muted', 'The bot’s team and its reasons for every choice are in the review.'),
    h('.row', game !== null && link('.button.primary', 'See what it was thinking', `review/game/${game}`), link('.button', 'Play again', 'play')),
  ];
}

export async function game({ root, signal, rest: [id] }) {
  const [head, faults, board, log] = [h(''), h(''), h(''), new Log()];
  const choices = new Choices(faults);
  const page = h('.stack.playing', head, h('.battle', h('.stack', board, choices.element), h('aside.stack', log.element)));
  const giveUp = button('.danger', 'Forfeit', reporting(faults, () => forfeit(id)));
  let asked;
  let chosenAt = -Infinity;

  function ask(view) {
    choices.ask(view, reporting(faults, async (command) => {
      chosenAt = performance.now();
      choices.wait();
      const question = asked;
      await post(`play/${id}/choose`, { rqid: view.rqid, command }).catch((error) => {
        if (asked === question) ask(view);
        throw error;
      });
    }));
  }

  function draw(view) {
    fill(board, boardView(view.board));
    log.show(view.log);
    giveUp.hidden = Boolean(view.result);
    if (!page.isConnected) {
      fill(root, page);
      fill(head, heading('You against Forewarn', `${formatName(view.format)} · ${opponentName(view)}`, giveUp));
    }
    // The buttons are left alone while the question stands, so that a half-made choice is not lost.
    const asking = JSON.stringify([view.rqid, view.choices.length, view.result, view.game]);
    if (asking === asked) return;
    asked = asking;
    fill(faults, view.notice && notice(view.notice, 'warn'));
    if (view.result) choices.end(VERDICTS[view.result] ?? 'The game is over', ending(view));
    else if (view.choices.length) ask(view);
    else choices.wait();
  }

  // On a phone the buttons lie over the page, which needs room to scroll clear of them.
  new ResizeObserver(() => page.style.setProperty('--controls', `${choices.element.offsetHeight}px`)).observe(choices.element);
  const press = (event) => event.repeat || document.querySelector('dialog') || choices.press(event.key);
  onKeys(signal, Object.fromEntries([...'1234567890t'].map((key) => [key, press])));
  for (let version = -1, lost = false; ;) {
    const view = await get(`play/${id}?after=${version}`, signal).catch((error) => {
      if (error.status !== 0 || version < 0) throw error;
    });
    if (lost || !view) fill(faults, !view && notice('Forewarn does not answer. The game will go on once it is running again', 'warn'));
    lost = !view;
    await pause(lost ? RETRY_MS : chosenAt + DOUBLE_CLICK_MS - performance.now(), signal);
    if (lost) continue;
    if (view.state === 'failed') throw new ApiError(500, view.error);
    if (view.state !== 'starting') draw(view);
    else if (!page.isConnected) fill(root, empty('Setting up the game', 'Showdown’s simulator is starting on this machine. The first time, it has to be installed, which takes a minute.', h('progress')));
    if (view.state === 'over') return;
    version = view.version;
  }
}
