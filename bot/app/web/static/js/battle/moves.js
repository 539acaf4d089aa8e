// What a move's button says.
import { h } from '../dom.js';
import { percent, signed } from '../words.js';

function damageText({ damage, effectiveness }) {
  if (!damage) return '';
  if (!damage[1]) return 'No effect';
  const [least, most] = damage.map(percent);
  const range = least === most ? most : `${least.slice(0, -1)}–${most}`;
  return effectiveness === null || effectiveness === 1 ? range : `${range} · ×${effectiveness}`;
}

function numbers({ category, power, accuracy, priority, hits = [1, 1], base }) {
  const [fewest, most] = hits;
  return [
    base && `From ${base}`,
    category,
    power > 1 && `${power}\u00a0power`,
    most > 1 && `${fewest < most ? `${fewest}–` : ''}${most}\u00a0hits`,
    accuracy > 0 && `${accuracy}%\u00a0accurate`,
    priority && `priority\u00a0${signed(priority)}`,
  ].filter(Boolean).join(' · ');
}

export function moveFacts(move) {
  const pp = move.pp !== null && `${move.pp}${move.max_pp ? `/${move.max_pp}` : ''}\u00a0PP`;
  return [
    h('span.small', [move.type, pp].filter(Boolean).join(' · ')),
    h('strong.small.forecast', move.barred || damageText(move)),
    h('span.small.more', numbers(move)),
    h('span.small.more.muted', move.effects?.join(' ')),
  ];
}
