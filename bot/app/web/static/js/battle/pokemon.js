// One Pokémon: its HP, its chips, and a dialog with all that is known of it.
import { h } from '../dom.js';
import { button, meter, typeChip } from '../parts.js';
import { percent } from '../words.js';

export const STATS = { atk: 'Atk', def: 'Def', spa: 'SpA', spd: 'SpD', spe: 'Spe', accuracy: 'Acc', evasion: 'Eva' };
const STATUS_COLOURS = { brn: 'Fire', par: 'Electric', psn: 'Poison', tox: 'Poison', slp: 'Normal', frz: 'Ice' };

export const hpMeter = ({ hp }) => meter(hp, hp > 0.5 ? 'good' : hp > 0.2 ? 'warn' : 'bad');
export const statusChip = ({ status, hp }) => status && hp > 0 && typeChip(STATUS_COLOURS[status], status.toUpperCase());
export const moveChips = ({ moves }) => moves.map((move) => typeChip(move.type, move.name));

export function typeChips({ terastallized, tera_type: tera, types }) {
  return terastallized ? typeChip(tera, `Tera ${tera}`) : types.map((type) => typeChip(type));
}

export function hpText({ hp, exact_hp: exact }) {
  if (!hp) return 'Fainted';
  return exact ? `${exact[0]}/${exact[1]} · ${percent(hp)}` : percent(hp);
}

export function setText(pokemon) {
  const tera = pokemon.tera_type && !pokemon.terastallized && `Tera ${pokemon.tera_type}`;
  return [pokemon.item, pokemon.ability, tera].filter(Boolean).join(' · ');
}

/** The team in the order that it had at the start, whatever has switched since. */
export const inSlotOrder = (team) => team.toSorted((one, other) => one.slot - other.slot || 0);

function facts(pokemon) {
  const { stats, item, ability, possible_abilities: abilities, speed_range: [slowest, fastest] } = pokemon;
  const known = [
    ['HP', [hpText(pokemon), ' ', statusChip(pokemon)]],
    ['Level', pokemon.level],
    stats ? ['Stats', Object.entries(stats).map(([stat, value]) => `${STATS[stat]}\u00a0${value}`).join(' · ')] : ['Speed', `${slowest} to ${fastest}`],
    abilities.length > 0 && ['Ability', ability || abilities.join(' or ')],
    abilities.length > 0 && ['Item', item || (stats ? 'None' : 'None seen')],
    pokemon.tera_type && ['Tera type', pokemon.tera_type],
    ['Moves', pokemon.moves.length ? h('.chips', moveChips(pokemon)) : 'None seen'],
  ];
  return known.filter(Boolean).map(([name, value]) => [h('dt', name), h('dd', value)]);
}

export function showPokemon(pokemon) {
  const close = () => dialog.close();
  const dialog = h('dialog.pokemon', { 'aria-label': pokemon.species, onclose: () => dialog.remove(), onclick: (event) => event.target === dialog && close() },
    h('.card.stack.tight',
      h('header.row.spread', h('.chips', h('h2', pokemon.species), typeChips(pokemon)), button('.small', 'Close', close)),
      h('dl', facts(pokemon))));
  // Outside the board, which is drawn afresh at every turn, and inside the view, so that it goes with it.
  document.querySelector('main').append(dialog);
  dialog.showModal();
}
