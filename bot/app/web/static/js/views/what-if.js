// In a searched review: playing on from another move, and giving the player's real team.
import { go, post } from '../api.js';
import { statusChip } from '../battle/pokemon.js';
import { fill, h } from '../dom.js';
import { button, card, field, reporting, select } from '../parts.js';
import { capital, percent, turnName } from '../words.js';
import { reviewPath } from './upload.js';

const standing = (pokemon) => [`${pokemon.species} ${pokemon.hp ? percent(pokemon.hp) : 'fainted'}`, statusChip(pokemon) && [' ', statusChip(pokemon)]];

export function whatIfView(id, turn) {
  const [faults, line, status] = [h(''), h('ol.stack.tight.line'), h('p.muted.small', { role: 'status' })];
  let [seed, tried] = [0, []];

  function row(step, place, steps) {
    const before = steps.slice(0, place).map(({ choice }) => choice).filter(Boolean);
    const pick = step.choice && select('choice', step.choices.map((label) => [label, capital(label)]), step.choice);
    if (pick) pick.addEventListener('change', () => play([...before, pick.value]));
    return h('li',
      pick ? field(turnName(step.turn), pick) : h('strong', turnName(step.turn)),
      h('p.small', step.foe_choice && ['The foe chooses ', h('strong', step.foe_choice), '. '],
        standing(step.active), ' against ', standing(step.foe_active), `. Win chance ${percent(step.win_chance)}.`));
  }

  const play = reporting(faults, async (tries) => {
    fill(status, 'Searching…');
    element.inert = true;
    const { line: steps } = await post(`reviews/${id}/analysis`, { turn, tries, seed }).finally(() => {
      element.inert = false;
      fill(status);
    });
    tried = tries;
    fill(status, steps.length ? 'One line of play against the foe’s likeliest sets. Change any choice to play on from it.' : 'No line is played from a preview that picks.');
    fill(line, steps.map(row));
    fill(actions, steps.length > 0 && [
      button('', 'Play further', () => play(steps.map(({ choice }) => choice).filter(Boolean))),
      button('', 'Other luck', () => {
        seed += 1;
        return play(tried.slice(0, 1));
      })]);
  });
  const actions = h('.row', button('', 'Play on from here', () => play([])));
  const element = card('Try another move', status, line, faults, actions);
  return element;
}

/** `order` says what the review was, for the new one's address. */
export function ownTeamView(id, order) {
  const faults = h('');
  const paste = h('textarea', { name: 'team', rows: 8, spellcheck: 'false', placeholder: 'Paste a team from Showdown’s teambuilder', required: true });
  const onsubmit = reporting(faults, async (event) => {
    event.preventDefault();
    go(reviewPath((await post(`reviews/${id}/team`, { team: paste.value })).id, order()));
  });
  return card('Your team is guessed',
    h('form.stack.tight', { onsubmit },
      field('A replay does not hold your sets. Paste them, and the advice will keep to them.', paste),
      faults,
      h('.row', h('button', 'Review with this team'))));
}
