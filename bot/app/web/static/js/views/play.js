// Setting up a game against the bot, and how such games have gone.
import { get, go, post } from '../api.js';
import { interval } from '../charts.js';
import { fill, h } from '../dom.js';
import { recall, remember } from '../memory.js';
import { card, field, heading, link, reporting, select, table } from '../parts.js';
import { duration, formatName, percent, record } from '../words.js';

const EXPERIENCES = { none: 'New to Pokémon battles', casual: 'Casual, never competitive', competitive: 'Competitive', expert: 'Expert' };
const THINKING_TIMES = [100, 300, 1000, 3000, 10000];
const PASTED = 'pasted';

function setUp({ formats, agents }, faults) {
  const last = recall('terms') ?? {};
  const format = select('format', formats.map(({ id }) => [id, formatName(id)]), last.format);
  const agent = select('agent', agents.map(({ name }) => [name, name]), last.agent);
  const pasted = h('textarea', { name: 'team', rows: 10, spellcheck: 'false', required: true, placeholder: 'Paste a team from Showdown’s teambuilder' }, last.team);
  const [teamBox, pasteBox, summary] = [h(''), field('Pasted team', pasted), h('p.muted.small')];
  const showPaste = () => {
    pasteBox.hidden = pasted.disabled = teamBox.querySelector('select').value !== PASTED;
  };
  const showTeams = () => {
    const { teams } = formats.find(({ id }) => id === format.value);
    const options = teams.length ? [...teams.map((name) => [name, name]), [PASTED, 'Paste my own…']] : [['', 'Dealt at random']];
    fill(teamBox, field('Your team', select('built_in', options, last.built_in)));
    showPaste();
  };
  const showAgent = () => fill(summary, agents.find(({ name }) => name === agent.value).summary);
  format.addEventListener('change', showTeams);
  teamBox.addEventListener('change', showPaste);
  agent.addEventListener('change', showAgent);
  showTeams();
  showAgent();

  const start = h('button.primary', 'Start the game');
  const onsubmit = reporting(faults, async (event) => {
    event.preventDefault();
    const terms = Object.fromEntries(new FormData(event.target));
    Object.assign(terms, { think_ms: Number(terms.think_ms), experience: terms.experience || null });
    remember('terms', terms);
    start.disabled = true;
    const { id } = await post('play', terms).finally(() => (start.disabled = false));
    remember('game', id);
    go(`play/${id}`);
  });
  return h('form.stack', { onsubmit },
    h('.fields.wide', field('Format', format), teamBox),
    pasteBox,
    h('.fields.wide',
      h('.stack.tight', field('Agent', agent), summary),
      field('Its thinking time', select('think_ms', THINKING_TIMES.map((ms) => [ms, duration(ms / 1000)]), last.think_ms ?? 1000))),
    h('.fields.wide',
      field('Your name (optional)', h('input', { name: 'name', maxlength: 40, placeholder: 'Guest', value: last.name })),
      field('Your experience', select('experience', [['', 'Not saying'], ...Object.entries(EXPERIENCES)], last.experience))),
    faults,
    h('.row', start));
}

function trialsCard(trials) {
  const columns = [
    ['Experience', (row) => [EXPERIENCES[row.experience] ?? 'Not given', h('.muted.small.wrap', `${row.agent} · ${formatName(row.format)} · ${duration(row.think_ms / 1000)}`)]],
    ['Bot’s record', record, '.number'],
    ['Score', (row) => percent(row.score), '.number'],
    ['95% interval', (row) => interval(row.score, row.ci95), '.optional'],
  ];
  return card('The bot against people',
    trials.length ? table(columns, trials) : h('p.muted', 'Nobody has finished a game yet. Results appear here, by the experience that each player reports.'));
}

export async function play({ root, signal, mode }) {
  const id = recall('game');
  const [offer, { trials }, running] = await Promise.all([get('play', signal), get('trials', signal), id && get(`play/${id}`, signal).catch(() => null)]);
  if (!running) remember('game', null);
  fill(root,
    heading('Play the bot', 'Its team and its reasoning stay hidden until the game ends.'),
    ['starting', 'playing'].includes(running?.state) && h('p.notice', 'You have a game running. ', link('', 'Go back to it', `play/${id}`)),
    mode === 'bot' && h('p.notice.warn', 'A game here shares this machine’s cores with the bot’s other games.'),
    h('.columns', card('New game', setUp(offer, h(''))), trialsCard(trials)));
}
