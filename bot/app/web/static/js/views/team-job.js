// One test or build of a team: its progress, and then what it found.
import { get, go, pause, post } from '../api.js';
import { interval } from '../charts.js';
import { fill, h, refill } from '../dom.js';
import { recall, remember } from '../memory.js';
import { button, card, empty, heading, link, notice, reporting, table } from '../parts.js';
import { capital } from '../words.js';
import { jobTitle, progressText } from './teams.js';

const POLL_MS = 500;
const FAULTS = ['fallbacks', 'invalid_choices', 'timeouts', 'search_errors'];

const paragraphs = (lines) => lines.map((line) => h('p', capital(line)));

function testResult({ report, lines, tables }) {
  const columns = (header) => header.map((title, index) => [title, (cells) => cells[index], index ? '.number' : '.wrap']);
  return [
    card('Result', paragraphs(lines), interval(report.score, report.ci95)),
    tables.map(({ title, header, rows }) => card(title, table(columns(header), rows))),
  ];
}

function buildResult({ report, lines }, format) {
  const text = h('textarea', { name: 'export', rows: 16, readonly: true, spellcheck: 'false', 'aria-label': 'The new team' }, report.export);
  const copy = button('', 'Copy', async () => {
    text.select();
    // A page on plain HTTP has no clipboard, and the text is then left selected.
    await navigator.clipboard?.writeText(report.export).then(() => fill(copy, 'Copied'), () => {});
  });
  const test = button('', 'Test this team', () => {
    remember('team_lab', { ...recall('team_lab'), team: report.export, format, action: 'test' });
    go('teams');
  });
  return h('.columns', card('Result', paragraphs(lines)), card('The new team', text, h('.row', copy, test)));
}

function ending({ action, format, state, error, result }) {
  const records = !result ? [] : action === 'test' ? [result.report] : [result.report.before, result.report.after];
  return [
    error && notice(error),
    state === 'cancelled' && notice(result ? 'It was cancelled, and this is what it had found' : 'It was cancelled before any game had ended', 'warn'),
    records.some((record) => FAULTS.some((fault) => record[fault])) && notice('Some decisions in these games failed or came late, so the score may mislead', 'warn'),
    result && (action === 'test' ? testResult(result) : buildResult(result, format)),
  ];
}

export async function teamJob({ root, signal, rest: [id] }) {
  const [bar, status, faults, notes, shown] = [h('progress', { 'aria-label': 'Progress' }), h('p.progress'), h(''), h('.stack.tight'), h('.stack.report')];
  const cancel = button('.danger', 'Cancel', reporting(faults, () => post(`teams/${id}/cancel`)));
  const rounds = card('Rounds', notes);
  fill(shown, h('section.card.empty', status, bar, faults, h('p.small', 'You may leave this page. Cancelling keeps what has been found.'), h('.row', cancel)));
  for (;;) {
    const job = await get(`teams/${id}`, signal).catch((error) => (error.status === 404 ? null : Promise.reject(error)));
    if (!job) return fill(root, empty('This job is no longer kept', 'Only the last ten are, and only until Forewarn stops.', link('.button.primary', 'Back to Teams', 'teams')));
    if (!shown.isConnected) {
      fill(root, heading(jobTitle(job), job.species.join(', '), link('.button', 'Back to Teams', 'teams')),
        job.skipped.map((reason) => notice(`Skipped: ${reason}`, 'warn')), shown, rounds);
    }
    refill(notes, paragraphs(job.notes));
    rounds.hidden = !job.notes.length;
    if (job.state !== 'running') return fill(shown, ending(job));
    refill(status, progressText(job));
    if (job.total) Object.assign(bar, { max: job.total, value: job.done });
    cancel.disabled = job.cancelling;
    await pause(POLL_MS, signal);
  }
}
