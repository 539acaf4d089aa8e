// Both teams and the field.
import { h } from '../dom.js';
import { chip, dot, meter, typeChip } from '../parts.js';
import { percent, signed, turnName } from '../words.js';

const STATS = { atk: 'Atk', def: 'Def', spa: 'SpA', spd: 'SpD', spe: 'Spe', accuracy: 'Acc', evasion: 'Eva' };
const STATUS_COLOURS = { brn: 'Fire', par: 'Electric', psn: 'Poison', tox: 'Poison', slp: 'Normal', frz: 'Ice' };

export const hpMeter = ({ hp }) => meter(hp, hp > 0.5 ? 'good' : hp > 0.2 ? 'warn' : 'bad');
export const statusChip = ({ status, hp }) => status && hp > 0 && typeChip(STATUS_COLOURS[status], status.toUpperCase());

export function describe(pokemon) {
  const tera = pokemon.tera_type && !pokemon.terastallized && `Tera ${pokemon.tera_type}`;
  return [pokemon.item, pokemon.ability, tera].filter(Boolean).join(' · ');
}

function inPlay(pokemon, side) {
  const named = pokemon.nickname && !pokemon.species.startsWith(pokemon.nickname);
  const boost = ([stat, stage]) => chip(`${STATS[stat] ?? stat} ${signed(stage)}`, stage > 0 ? 'good' : 'bad');
  return h('.in-play',
    h('.chips',
      h('span.species', pokemon.species),
      pokemon.level !== 100 && h('span.muted.small', `L${pokemon.level}`),
      pokemon.terastallized ? typeChip(pokemon.tera_type, `Tera ${pokemon.tera_type}`) : pokemon.types.map((type) => typeChip(type)),
      named && h('q.nickname.muted.small.clip', pokemon.nickname)),
    h('.health', hpMeter(pokemon), h('span.figure', percent(pokemon.hp))),
    h('.chips',
      pokemon.hp > 0 && [statusChip(pokemon), Object.entries(side.boosts).map(boost), side.effects.map((name) => chip(name))],
      h('span.muted.small', describe(pokemon))),
    h('.chips.known-moves', pokemon.moves.map((move) => typeChip(move.type, move.name))));
}

function benched(pokemon) {
  const facts = [`${pokemon.types.join('/')}, ${percent(pokemon.hp)}`, describe(pokemon), pokemon.moves.map((move) => move.name).join(', ')];
  const classes = `${pokemon.active ? '.current' : ''}${pokemon.hp ? '' : '.fainted'}`;
  return h(`li${classes}`, { title: [pokemon.species, ...facts].filter(Boolean).join('\n') },
    h('span.clip', pokemon.species),
    h('.row', hpMeter(pokemon), statusChip(pokemon), pokemon.types.map(dot)));
}

function sideView(side, whose) {
  const active = side.team.find((pokemon) => pokemon.active);
  return h(`section.side.${whose}`,
    h('.row.spread', h('h3.clip', side.name), h('.chips', side.conditions.map((name) => chip(name, 'warn')))),
    active && inPlay(active, side),
    h('ul.bench', side.team.map(benched), Array.from({ length: side.unseen }, () => h('li.unseen', 'Unseen'))));
}

export function boardView(board, ...beside) {
  return h('section.card.board', { 'aria-label': 'The board' },
    h('header.row.spread',
      h('.row', h('h2', turnName(board.turn)), board.field.map((name) => chip(name, 'own'))),
      h('.row.muted.small', beside)),
    h('.sides', sideView(board.own, 'own'), sideView(board.foe, 'foe')));
}
