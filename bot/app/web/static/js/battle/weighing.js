// The choices that the search weighed, for the bot and for its foe.
import { h } from '../dom.js';
import { card, dot, meter, notice } from '../parts.js';
import { capital, count, duration, percent, turnName } from '../words.js';

function candidates(rows, tone, chosen) {
  const row = ({ label, type, share, value }) => h(label === chosen ? 'tr.chosen' : 'tr',
    h('td', { title: label }, dot(type), capital(label)),
    h('td', meter(share, tone)),
    h('td.number', percent(share)),
    h('td.number', percent(value)));
  const head = h('tr', h('th', 'Choice'), h('th.number', { colspan: 2 }, 'Visits'), h('th.number', 'Value'));
  return rows.length > 0 && h('table.candidates', h('thead', head), h('tbody', rows.map(row)));
}

const said = (words, label) => label && [words, ' ', h('strong', label), '. '];

export function weighingView(decision) {
  if (!decision) return null;
  const { choice, played, foe_played: foePlayed, foe_candidates: forecast, iterations, seconds } = decision;
  const effort = iterations ? `${count(iterations, 'iteration')} in ${duration(seconds)}` : '';
  return h('.weighing',
    card(['What it weighed', h('span.muted.small', turnName(decision.turn))],
      h('p.small', said(played === undefined ? 'It chose' : 'It prefers', choice), said('The player chose', played), h('span.muted', effort)),
      decision.fallback && notice(`This was a fallback: ${decision.fallback}`, 'warn'),
      candidates(decision.candidates, 'own', choice)
        || (!decision.fallback && h('p.muted.small', 'This choice was made without a search.'))),
    card('What it expects of the foe',
      h('p.small', said('The foe chose', foePlayed), h('span.muted', forecast.length ? 'Values are the foe’s own.' : 'It made no forecast here.')),
      candidates(forecast, 'foe', foePlayed)));
}
