// The buttons with which a person plays.
import { fill, h } from '../dom.js';
import { button, card, dot, notice } from '../parts.js';
import { describe, hpMeter, statusChip } from './board.js';

const SWITCH_KEYS = '567890';
const QUESTIONS = { lead: 'Choose your lead', revive: 'Choose who to revive', switch: 'Choose who comes in' };

function choiceButton(choice, key, choose, title, ...details) {
  return h('button.choice', { type: 'button', 'data-type': choice.type, 'aria-keyshortcuts': key, onclick: () => choose(choice.command) },
    h('span.row.spread', h('span.clip', title), h('kbd', key)), details);
}

function moveButton(choice, choose) {
  const facts = [choice.type, choice.power ? `${choice.power} ${choice.category.toLowerCase()}` : choice.category?.toLowerCase(), choice.pp !== null && `${choice.pp}\u00a0PP`];
  const slot = choice.command.split(' ')[1];
  return choiceButton(choice, slot, choose, choice.label.split(' + ')[0], h('span.small', facts.filter(Boolean).join(' · ')));
}

function switchButton(choice, index, pokemon, choose) {
  return choiceButton(choice, SWITCH_KEYS[index], choose, pokemon.species,
    hpMeter(pokemon),
    h('span.small.muted', statusChip(pokemon), ' ', describe(pokemon)),
    h('span.small', pokemon.moves.map((move) => h('span.row', dot(move.type), h('span.clip', move.name)))));
}

export function choicesView({ choices, board, notice: refusal }, choose) {
  if (!choices.length) return card('The bot is thinking…', h('progress', { 'aria-label': 'Waiting for the bot' }));
  const [moves, gimmicks, switches] = ['move', 'gimmick', 'switch'].map((kind) => choices.filter((choice) => choice.kind === kind));
  const moveBox = h('.choices.moves', moves.map((choice) => moveButton(choice, choose)));
  const toggle = gimmicks.length > 0 && button('', gimmicks[0].label.split(' + ')[1], () => {
    const on = toggle.getAttribute('aria-pressed') !== 'true';
    toggle.setAttribute('aria-pressed', on);
    fill(moveBox, (on ? gimmicks : moves).map((choice) => moveButton(choice, choose)));
  });
  if (toggle) {
    toggle.setAttribute('aria-pressed', false);
    toggle.setAttribute('aria-keyshortcuts', 't');
    toggle.append(h('span.keys', '\u00a0', h('kbd', 't')));
  }
  return card([moves.length ? 'Your move' : QUESTIONS[choices[0].label.split(' ')[0]], toggle],
    refusal && notice(refusal, 'warn'),
    moveBox,
    moves.length > 0 && switches.length > 0 && h('h4', 'Or switch'),
    h('.choices', switches.map((choice, index) => switchButton(choice, index, board.own.team[choice.place], choose))));
}
