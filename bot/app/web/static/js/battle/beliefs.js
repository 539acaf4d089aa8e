// What the bot believes of each foe, and why.
import { h } from '../dom.js';
import { card, chip, dot } from '../parts.js';
import { capital, percent } from '../words.js';

const TABLES = { moves: 'Moves', items: 'Item', abilities: 'Ability', tera_types: 'Tera type' };

function odds(key, rows) {
  const row = ({ name, chance, type = key === 'tera_types' ? name : undefined, seen }) =>
    h('li', { 'data-type': type, '--share': percent(chance) },
      h('span.clip', { title: name }, type && dot(type), name),
      h('span.figure', seen ? 'seen' : percent(chance)));
  return rows.length > 0 && h('', h('h4', TABLES[key]), h('ul.odds.foe', rows.map(row)));
}

function beliefView(belief) {
  return h(`article.belief.stack.tight${belief.active ? '.active' : ''}`,
    h('.row', h('h3', belief.species), belief.active && chip('In play', 'foe')),
    h('.guesses', Object.keys(TABLES).map((key) => odds(key, belief[key]))),
    h('ul.evidence', belief.evidence.map((reason) => h('li', capital(reason)))));
}

export function beliefsView(decision) {
  const standing = (decision?.beliefs ?? []).filter((belief) => belief.hp > 0);
  if (!standing.length) return null;
  standing.sort((one, other) => other.active - one.active);
  const element = card('What it believes', h('.beliefs', standing.map(beliefView)));
  element.classList.add('beliefs-card');
  return element;
}
