// The buttons with which a person plays.
import { fill, h } from '../dom.js';
import { dot } from '../parts.js';
import { moveFacts } from './moves.js';
import { hpMeter, inSlotOrder, setText, statusChip } from './pokemon.js';

const SWITCH_KEYS = '567890';
const QUESTIONS = { lead: 'Choose your lead', pick: 'Choose who fights', revive: 'Choose who to revive', switch: 'Choose who comes in' };

/** Without `onclick` it is greyed out. */
function choiceButton({ title, key, type, onclick }, ...details) {
  return h('button.choice', { type: 'button', 'data-type': type, 'aria-keyshortcuts': key, disabled: !onclick, onclick },
    h('span.row.spread', h('span.name', title), key && h('kbd', key)), details);
}

function toggle(selector, label, key, onchange) {
  const element = h(`button${selector}`, { type: 'button', 'aria-pressed': 'false', 'aria-keyshortcuts': key }, label, key && h('span.keys', '\u00a0', h('kbd', key)));
  element.addEventListener('click', () => {
    const on = element.ariaPressed !== 'true';
    element.ariaPressed = on;
    onchange(on);
  });
  return element;
}

function moveButtons(moves, choose) {
  return moves.map((move, index) =>
    choiceButton({ title: move.name, key: index < 4 && String(index + 1), type: move.type, onclick: move.command && (() => choose(move.command)) }, moveFacts(move)));
}

function pokemonButton(pokemon, onclick, note) {
  return choiceButton({ title: pokemon.species, key: SWITCH_KEYS[pokemon.slot], onclick },
    h('span.row', hpMeter(pokemon), statusChip(pokemon)),
    note && h('strong.small.note', note),
    h('span.small.more.muted', setText(pokemon)),
    h('span.small.more', pokemon.moves.map((move) => h('span.row', dot(move.type), move.name))));
}

function switchButtons({ choices, board: { own: { team } }, moves }, choose) {
  return inSlotOrder(team).map((pokemon) => {
    const choice = choices.find(({ place }) => team[place] === pokemon);
    const why = !pokemon.hp ? 'Fainted' : pokemon.active ? 'In play' : moves.length > 0 && 'Cannot switch';
    return pokemonButton(pokemon, choice && (() => choose(choice.command)), !choice && why);
  });
}

/** For a preview that brings several: the first Pokémon that is picked leads. */
function picker({ choices, picks: size, board: { own: { team } } }, choose) {
  let picked = [];
  const isPicked = ({ picks }) => picks[0] === picked[0] && picks.every((place) => picked.includes(place));
  const bring = h('button.primary', { type: 'button', onclick: () => choose(choices.find(isPicked).command) }, `Bring these ${size}`);
  const notes = team.map(() => h('span'));
  const pick = (place) => {
    if (picked.includes(place)) picked = picked.filter((each) => each !== place);
    else if (picked.length < size) picked.push(place);
    draw();
  };
  const buttons = team.map((pokemon, place) => pokemonButton(pokemon, () => pick(place), notes[place]));
  function draw() {
    buttons.forEach((element, place) => {
      element.ariaPressed = picked.includes(place);
      fill(notes[place], picked[0] === place ? 'Leads' : picked.includes(place) ? 'Picked' : '\u00a0');
    });
    bring.disabled = picked.length < size;
  }
  draw();
  return { question: `Pick ${size}, your lead first`, actions: bring, body: h('.choices.team', buttons) };
}

function turn(view, choose) {
  const { moves, gimmick, choices } = view;
  const moveBox = h('.choices.moves', moveButtons(moves, choose));
  return {
    question: moves.length ? 'Your move' : QUESTIONS[choices[0].label.split(' ')[0]],
    actions: gimmick && toggle('', gimmick.name, 't', (on) => fill(moveBox, moveButtons(on ? gimmick.moves : moves, choose))),
    body: [moveBox, h('.choices.team', switchButtons(view, choose))],
  };
}

/** The buttons stay in place while the bot thinks, so that nothing moves under a finger. */
export class Choices {
  #question = h('h2', { 'aria-live': 'polite' });
  #actions = h('fieldset.row');
  #body = h('fieldset.stack.tight');
  #details = toggle('.details', 'Details', undefined, (on) => this.element.classList.toggle('detailed', on));

  /** `faults` is shown beside the buttons. */
  constructor(faults) {
    this.element = h('section.card.stack.tight.controls', { tabindex: -1 },
      h('header.row.spread', this.#question, h('.row', this.#actions, this.#details)), faults, this.#body);
  }

  ask(view, choose) {
    const { question, actions, body } = view.picks > 1 ? picker(view, choose) : turn(view, choose);
    this.#show(question, false);
    fill(this.#actions, actions);
    fill(this.#body, body);
  }

  wait() {
    this.#show('The bot is thinking…', true);
  }

  end(verdict, ...content) {
    this.#show(verdict, false);
    this.#details.remove();
    fill(this.#actions);
    fill(this.#body, content);
  }

  press(key) {
    this.element.querySelector(`[aria-keyshortcuts="${key}"]:enabled`)?.click();
  }

  #show(question, waiting) {
    if (this.element.contains(document.activeElement)) this.element.focus({ preventScroll: true });
    fill(this.#question, question);
    this.#actions.disabled = this.#body.disabled = waiting;
  }
}
