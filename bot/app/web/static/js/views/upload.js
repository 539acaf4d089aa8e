// Choosing a game to review.
import { get, go, upload as send } from '../api.js';
import { fill, h } from '../dom.js';
import { card, dropZone, field, heading, link, reporting, select, table } from '../parts.js';
import { duration } from '../words.js';
import { GAME_COLUMNS } from './history.js';

export async function upload({ root, signal }) {
  const faults = h('');
  const side = select('side', [['p1', 'Player 1'], ['p2', 'Player 2']]);
  const time = select('think_ms', [50, 200, 1000, 3000].map((ms) => [ms, duration(ms / 1000)]), 200);
  const take = reporting(faults, async (file) => {
    const { id } = await send(`reviews?side=${side.value}&think_ms=${time.value}`, file, 8);
    go(`review/replay/${id}`);
  });
  fill(root,
    heading('Review', 'Step through a game with the bot’s win chance, preferences and beliefs at each turn.'),
    card('Any replay',
      h('.fields', field('See it as', side), field('Search for each turn', time)),
      dropZone('Choose a replay, or drop it here', 'A page saved with Showdown’s Download button, or its .log or .json. Up to 8 MB.', take),
      faults));
  const { games } = await get('games?per_page=8', signal);
  if (games.length) root.append(card(['The latest stored games', link('.small', 'All games', 'history')], table(GAME_COLUMNS, games)));
}
