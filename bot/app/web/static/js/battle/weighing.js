// The choices that the search weighed, for the bot and for its foe.
import { h } from '../dom.js';
import { card, dot, meter, notice } from '../parts.js';
import { capital, count, duration, percent, turnName } from '../words.js';
import { logLines } from './log.js';

function candidates(rows, tone, chosen, guesses = []) {
  const row = ({ label, type, share, value }) => h(label === chosen ? 'tr.chosen' : 'tr',
    h('td', dot(type), capital(label), guesses.includes(label) && h('span.muted.small', ' (a\u00a0guess)')),
    h('td', meter(share, tone)),
    h('td.number', percent(share)),
    h('td.number', percent(value)));
  const head = h('tr', h('th', 'Choice'), h('th.number', { colspan: 2 }, 'Visits'), h('th.number', 'Value'));
  return rows.length > 0 && h('table.candidates', h('thead', head), h('tbody', rows.map(row)));
}

const said = (words, label) => label && [words, ' ', h('strong', label), '. '];

function choicesMade({ choice, played, foe_played: foePlayed, cost }) {
  return h('p.small', said(played === undefined ? 'It chose' : 'It prefers', choice), said('The player chose', played), cost >= 0.005 && `That cost ${count(Math.round(100 * cost), 'point')}. `, said('The foe chose', foePlayed));
}

/** In a review, `outcome` is the entries of the log that came of the choices. */
export function weighingView(decision, outcome = []) {
  const happened = outcome.length > 0 && card('What happened', decision && choicesMade(decision), h('ol.log', logLines(outcome)));
  if (happened) happened.classList.add('outcome');
  if (!decision) return happened;
  const { choice, foe_played: foePlayed, foe_candidates: forecast, iterations, seconds, fallback } = decision;
  return h('.weighing',
    happened,
    card(['What it weighed', h('span.muted.small', turnName(decision.turn))],
      !happened && choicesMade(decision),
      iterations > 0 && h('p.muted.small', `${count(iterations, 'iteration')} in ${duration(seconds)}`),
      fallback && notice(`${choice ? 'This was a fallback' : 'There is no advice'}: ${fallback}`, 'warn'),
      candidates(decision.candidates, 'own', choice, decision.guesses) || (!fallback && h('p.muted.small', 'This choice was made without a search.'))),
    card('What it expects of the foe',
      h('p.muted.small', forecast.length ? 'Values are the foe’s own.' : 'It made no forecast here.'),
      candidates(forecast, 'foe', foePlayed)));
}
