// Setting up a game against the bot, the games that are unfinished, and how the others have gone.
import { get, go, post } from '../api.js';
import { interval } from '../charts.js';
import { fill, h } from '../dom.js';
import { recall, remember } from '../memory.js';
import { button, card, field, heading, link, reporting, select, table } from '../parts.js';
import { capital, duration, formatName, moment, opponentName, percent, record, turnName } from '../words.js';
import { forfeit } from './game.js';

const EXPERIENCES = { none: 'New to Pokémon battles', casual: 'Casual, never competitive', competitive: 'Competitive', expert: 'Expert' };
const THINKING_TIMES = [100, 300, 1000, 3000, 10000];
const PASTED = 'pasted';
const FULL_STRENGTH = 'forewarn';

/** Each group is a label and its options. */
export function groupedSelect(name, groups, chosen) {
  const option = ([value, label]) => h('option', { value, selected: value === chosen }, label);
  return h('select', { name }, groups.map(([label, options]) => h('optgroup', { label }, options.map(option))));
}

function formatSelect(formats, chosen) {
  const groups = Map.groupBy(formats, ({ name, teams }) => `${/^\[(.*?)\]/.exec(name)?.[1]}, ${teams.length ? 'bring a team' : 'teams are dealt'}`);
  return groupedSelect('format', [...groups].map(([label, rows]) => [label, rows.map(({ id }) => [id, formatName(id)])]), chosen);
}

function opponentSelect({ levels, agents }, chosen) {
  const others = agents.filter(({ name }) => name !== FULL_STRENGTH);
  return groupedSelect('agent', [
    ['Forewarn', [...levels.map(({ agent, name }) => [agent, capital(name)]), [FULL_STRENGTH, 'Full strength']]],
    ['Other agents', others.map(({ name }) => [name, name])],
  ], chosen ?? FULL_STRENGTH);
}

function setUp(offer, faults) {
  const draft = recall('terms') ?? {};
  const format = formatSelect(offer.formats, draft.format ?? offer.formats[0].id);
  const agent = opponentSelect(offer, draft.agent);
  const pasted = h('textarea', { name: 'team', rows: 10, spellcheck: 'false', required: true, placeholder: 'Paste a team from Showdown’s teambuilder' }, draft.team);
  const time = field('Its thinking time', select('think_ms', THINKING_TIMES.map((ms) => [ms, duration(ms / 1000)]), Number(draft.think_ms ?? 1000)));
  const [teamBox, pasteBox, summary] = [h('.stack.tight'), field('Pasted team', pasted), h('p.muted.small')];
  const botPaste = h('textarea', { name: 'bot_team', rows: 10, spellcheck: 'false', required: true }, draft.bot_team);
  const [botTeamBox, botPasteBox] = [h(''), field('Paste for the bot', botPaste)];
  const whole = (name, max) => h('input', { name, type: 'number', min: 1, max, placeholder: 'By the time', value: draft[name] });
  const parameters = h('.fields.wide',
    field('Worlds searched', whole('worlds', 256)),
    field('Iterations', whole('iterations', 10 ** 7)),
    field('Evaluation', select('network', [['', 'The network'], ['off', 'Hand-written']], draft.network)));
  const start = h('button.primary', 'Start the game');

  function showTeams() {
    const { teams } = offer.formats.find(({ id }) => id === format.value);
    const options = teams.length ? [...teams.map((name) => [name, name]), [PASTED, 'Paste my own…']] : [['', 'Dealt at random']];
    const isKept = !teams.length && draft.built_in === PASTED && draft.team;
    fill(teamBox, field('Your team', Object.assign(select('built_in', options, draft.built_in), { disabled: !teams.length })),
      isKept && h('p.muted.small', 'Your paste is kept for the formats where you bring a team.'));
    const botOptions = teams.length ? [['', 'One of its own, at random'], ...options] : options;
    fill(botTeamBox, field('Its team', Object.assign(select('bot_built_in', botOptions, draft.bot_built_in), { disabled: !teams.length })));
  }

  function showTheRest() {
    pasteBox.hidden = pasted.disabled = teamBox.querySelector('select').value !== PASTED;
    botPasteBox.hidden = botPaste.disabled = botTeamBox.querySelector('select').value !== PASTED;
    parameters.hidden = agent.value !== FULL_STRENGTH;
    for (const control of parameters.querySelectorAll('input, select')) control.disabled = parameters.hidden;
    const level = offer.levels.find((each) => each.agent === agent.value);
    fill(summary, (level ?? offer.agents.find(({ name }) => name === agent.value)).summary);
    // A level searches a fixed amount, however long that takes.
    time.hidden = Boolean(level);
  }

  function oninput({ target }) {
    remember('terms', Object.assign(draft, { [target.name]: target.value }));
    if (target === format) showTeams();
    showTheRest();
  }

  const onsubmit = reporting(faults, async (event) => {
    event.preventDefault();
    const setup = Object.fromEntries(new FormData(event.target));
    for (const name of ['built_in', 'bot_built_in']) if (setup[name] === PASTED) delete setup[name];
    for (const name of ['worlds', 'iterations']) setup[name] = Number(setup[name]) || null;
    setup.network ||= null;
    start.disabled = true;
    const { id } = await post('play', { ...setup, think_ms: Number(setup.think_ms), experience: setup.experience || null })
      .finally(() => (start.disabled = false));
    go(`play/${id}`);
  });
  showTeams();
  showTheRest();
  return h('form.stack.setup', { oninput, onsubmit },
    h('.fields.wide', field('Format', format), teamBox),
    pasteBox,
    h('.fields.wide', h('.stack.tight', field('Opponent', agent), summary), time),
    h('details', { open: Boolean(draft.bot_built_in || draft.worlds || draft.iterations || draft.network) }, h('summary', 'Practise a match-up'), h('.stack', botTeamBox, botPasteBox, parameters)),
    h('.fields.wide',
      field('Your name (optional)', h('input', { name: 'name', maxlength: 40, placeholder: 'Guest', value: draft.name })),
      field('Your experience', select('experience', [['', 'Not saying'], ...Object.entries(EXPERIENCES)], draft.experience))),
    faults,
    h('.row', start));
}

function unfinishedCard(games) {
  const faults = h('');
  const row = (game) => {
    const giveUp = reporting(faults, async () => {
      if (!(await forfeit(game.id))) return;
      item.remove();
      element.hidden = !element.querySelector('li');
    });
    const item = h('li.row.spread',
      h('', h('strong', formatName(game.format)), h('p.muted.small', [game.name, opponentName(game), turnName(game.turn || 1), moment(game.started_at)].join(' · '))),
      h('.row', link('.button.primary', 'Resume', `play/${game.id}`), button('.danger', 'Forfeit', giveUp)));
    return item;
  };
  const element = card('Unfinished games', h('ul.stack.tight.unfinished', games.map(row)), faults);
  return games.length > 0 && element;
}

function resultsCard(results) {
  const columns = [
    ['Experience', (row) => [EXPERIENCES[row.experience] ?? 'Not given', h('.muted.small.wrap', `${opponentName(row)} · ${formatName(row.format)}`)]],
    ['Bot’s record', record, '.number'],
    ['Score', (row) => percent(row.score), '.number'],
    ['95% interval', (row) => interval(row.score, row.ci95), '.optional'],
  ];
  return card('The bot against people',
    results.length ? table(columns, results) : h('p.muted', 'Nobody has finished a game yet. Results appear here, by the experience that each player reports.'));
}

export async function play({ root, signal, mode }) {
  const [offer, { trials }] = await Promise.all([get('play', signal), get('trials', signal)]);
  fill(root,
    heading('Play the bot', 'Its team and its reasoning stay hidden until the game ends.'),
    mode === 'bot' && h('p.notice.warn', 'A game here shares this machine’s cores with the bot’s other games.'),
    unfinishedCard(offer.unfinished),
    h('.columns', card('New game', setUp(offer, h(''))), resultsCard(trials)));
}
