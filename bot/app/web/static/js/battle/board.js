// Both teams and the field.
import { h } from '../dom.js';
import { button, chip, dot } from '../parts.js';
import { count, signed, turnName } from '../words.js';
import { STATS, hpMeter, hpText, inSlotOrder, moveChips, setText, showPokemon, statusChip, typeChips } from './pokemon.js';

function effectChips(names, turnsLeft, tone) {
  const text = (name, [least, most] = []) => (least ? `${name} · ${most ? `${least} or ` : ''}${count(most ?? least, 'turn')}` : name);
  return names.map((name) => chip(text(name, turnsLeft[name]), tone));
}

function inPlay(pokemon, side) {
  const named = pokemon.nickname && !pokemon.species.startsWith(pokemon.nickname);
  const boost = ([stat, stage]) => chip(`${STATS[stat] ?? stat} ${signed(stage)}`, stage > 0 ? 'good' : 'bad');
  return h('.in-play',
    h('.chips',
      button('.species', pokemon.species, () => showPokemon(pokemon)),
      pokemon.level !== 100 && h('span.muted.small', `L${pokemon.level}`),
      typeChips(pokemon),
      named && h('q.nickname.muted.small.clip', pokemon.nickname)),
    h('.health', hpMeter(pokemon), h('span.figure', hpText(pokemon))),
    h('.chips',
      pokemon.hp > 0 && [statusChip(pokemon), Object.entries(side.boosts).map(boost), effectChips(side.effects, side.turns_left)],
      h('span.muted.small.set', setText(pokemon))),
    h('.chips.known-moves', moveChips(pokemon)));
}

function benched(pokemon) {
  const content = [h('span.name', pokemon.species), h('span.row', hpMeter(pokemon), statusChip(pokemon), pokemon.types.map(dot))];
  return h(`li${pokemon.active ? '.current' : ''}${pokemon.hp ? '' : '.fainted'}`,
    h('button', { type: 'button', 'aria-label': `About ${pokemon.species}, ${hpText(pokemon)}`, onclick: () => showPokemon(pokemon) }, content));
}

function sideView(side, whose) {
  const active = side.team.find((pokemon) => pokemon.active);
  return h(`section.side.${whose}`,
    h('.row.spread', h('h3.clip', side.name), h('.chips', effectChips(side.conditions, side.turns_left, 'warn'))),
    active && inPlay(active, side),
    h('ul.bench', inSlotOrder(side.team).map(benched), Array.from({ length: side.unseen }, () => h('li.unseen', 'Unseen'))));
}

export function boardView(board, ...beside) {
  return h('section.card.board', { 'aria-label': 'The board' },
    h('header.row.spread',
      h('.row', h('h2', turnName(board.turn)), effectChips(board.field, board.turns_left, 'own')),
      h('.row.muted.small', beside)),
    h('.sides', sideView(board.own, 'own'), sideView(board.foe, 'foe')));
}
