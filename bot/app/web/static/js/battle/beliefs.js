// What the bot believes of each foe, and why.
import { h } from '../dom.js';
import { card, chip, dot } from '../parts.js';
import { capital, percent } from '../words.js';

const TABLES = { moves: 'Moves', items: 'Item', abilities: 'Ability', tera_types: 'Tera type' };

function odds(key, rows) {
  const row = ({ name, chance, type = key === 'tera_types' ? name : undefined, seen }) =>
    h('li', { 'data-type': type, '--share': percent(chance) },
      h('span', type && dot(type), name),
      h('span.figure', seen ? 'seen' : percent(chance)));
  return rows.length > 0 && h('', h('h4', TABLES[key]), h('ul.odds.foe', rows.map(row)));
}

function beliefView(belief) {
  return h(`article.belief.stack.tight${belief.active ? '.active' : ''}`,
    h('.row', h('h3', belief.species), belief.active && chip('In play', 'foe')),
    h('.guesses', Object.keys(TABLES).map((key) => odds(key, belief[key]))),
    h('ul.evidence', belief.evidence.map((reason) => h('li', capital(reason)))));
}

/** Beliefs date from the last decision, and the board may have moved on since. */
function asOnBoard(belief, place, team) {
  // Its forme may have changed, and a team may hold two of a kind.
  const isKin = (pokemon) => pokemon?.species.split('-')[0] === belief.species.split('-')[0];
  const { species, hp, active } = [team[place], ...team].find(isKin) ?? { hp: 0 };
  return { ...belief, species, hp, active };
}

export function beliefsView(decision, board) {
  const standing = (decision?.beliefs ?? []).map((belief, place) => asOnBoard(belief, place, board.foe.team)).filter(({ hp }) => hp > 0);
  if (!standing.length) return null;
  standing.sort((one, other) => other.active - one.active);
  const element = card('What it believes', h('.beliefs', standing.map(beliefView)));
  element.classList.add('beliefs-card');
  return element;
}
