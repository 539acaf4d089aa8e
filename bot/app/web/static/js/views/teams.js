// Asking for a team to be tested or improved, and the jobs that have been asked for.
import { get, go, pause, post } from '../api.js';
import { fill, h, refill } from '../dom.js';
import { recall, remember } from '../memory.js';
import { card, field, heading, link, reporting, select } from '../parts.js';
import { count, formatName, sentence } from '../words.js';
import { groupedSelect } from './play.js';

const POLL_MS = 1000;
const GAMES = [10, 50, 200, 1000];
const MINUTES = [2, 5, 10, 20, 60];
const ENDINGS = { done: 'Ready', cancelled: 'Cancelled' };

export const jobTitle = ({ action, format }) => `${action === 'test' ? 'Test' : 'Improvement'} in ${formatName(format)}`;

export function progressText({ state, error, cancelling, ahead, step, done, total }) {
  if (state !== 'running') return ENDINGS[state] ?? sentence(error);
  if (cancelling) return 'Stopping';
  if (ahead) return `Waiting behind ${count(ahead, 'job')}`;
  return total ? `${step}: ${done.toLocaleString()} of ${total.toLocaleString()}` : step;
}

function orderForm(formats) {
  const draft = recall('team_lab') ?? {};
  const groups = [...Map.groupBy(formats, ({ gen }) => `Gen ${gen}`)].map(([label, rows]) => [label, rows.map(({ id }) => [id, formatName(id)])]);
  const paste = (name, more) => h('textarea', { name, spellcheck: 'false', ...more }, draft[name]);
  const action = select('action', [['test', 'Test it'], ['build', 'Improve or complete it']], draft.action);
  const games = field('Games', select('games', GAMES.map((each) => [each, each.toLocaleString()]), Number(draft.games ?? 200)));
  const minutes = field('Time', select('minutes', MINUTES.map((each) => [each, count(each, 'minute')]), Number(draft.minutes ?? 10)));
  const locks = field('Keep these (optional)', h('input', { name: 'locks', placeholder: 'Kingambit, Great Tusk:item', value: draft.locks }));
  const [faults, start] = [h(''), h('button.primary')];

  function showAction() {
    games.hidden = action.value !== 'test';
    minutes.hidden = locks.hidden = !games.hidden;
    fill(start, games.hidden ? 'Improve the team' : 'Test the team');
  }

  function oninput({ target }) {
    remember('team_lab', Object.assign(draft, { [target.name]: target.value }));
    showAction();
  }

  const onsubmit = reporting(faults, async (event) => {
    event.preventDefault();
    const { games: length, minutes: time, locks: kept, ...order } = Object.fromEntries(new FormData(event.target));
    const limits = order.action === 'test' ? { games: Number(length) } : { minutes: Number(time), locks: kept.split(',').filter((each) => each.trim()) };
    start.disabled = true;
    const { id } = await post('teams', { ...order, ...limits }).finally(() => (start.disabled = false));
    go(`teams/${id}`);
  });
  showAction();
  return h('form.stack.setup', { oninput, onsubmit },
    field('Your team', paste('team', { rows: 12, required: true, placeholder: 'Paste a team from Showdown’s teambuilder' })),
    h('.fields.wide', field('Format', groupedSelect('format', groups, draft.format ?? 'gen9ou')), field('What to do', action), games, minutes, locks),
    h('details', { open: Boolean(draft.against) }, h('summary', 'Choose the foes'),
      field('Their teams', paste('against', { rows: 8, placeholder: 'Paste a team or a backup of several. Without one, the foes are drawn from usage.' }))),
    faults,
    h('.row', start));
}

export async function teams({ root, signal }) {
  let { formats, jobs } = await get('teams', signal);
  const list = h('ul.stack.tight.team-jobs');
  const rows = jobs.map((job) => ({ id: job.id, title: link('', jobTitle(job), `teams/${job.id}`), status: h('p.muted.small') }));
  fill(list, rows.map(({ title, status }) => h('li', title, status)));
  fill(root,
    heading('Teams', 'The bot plays your team against a field of others, to find what beats it or to make it better.'),
    card('A team', orderForm(formats)),
    rows.length > 0 && card('The latest jobs', list));
  for (;;) {
    for (const { id, status } of rows) {
      const job = jobs.find((each) => each.id === id);
      refill(status, job ? `${job.species.join(', ')} · ${progressText(job)}` : 'No longer kept');
    }
    if (!jobs.some(({ state }) => state === 'running')) return;
    await pause(POLL_MS, signal);
    ({ jobs } = await get('teams', signal));
  }
}
