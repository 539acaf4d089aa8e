// Asking for the token.
import { post } from '../api.js';
import { fill, h } from '../dom.js';
import { empty, reporting } from '../parts.js';

export function login(root, then) {
  const faults = h('');
  const token = h('input', { type: 'password', 'aria-label': 'Token', autocomplete: 'current-password', required: true });
  const onsubmit = reporting(faults, async (event) => {
    event.preventDefault();
    await post('login', { token: token.value });
    then();
  });
  const why = ['This page shows the bot’s hidden team. Enter the value of ', h('code', 'FOREWARN_WEB_TOKEN'), ' that it was started with.'];
  const form = h('form.login.stack', { onsubmit }, h('.row', token, h('button.primary', 'Open')), faults);
  fill(root, empty('This page needs its token', why, form));
  token.focus();
}
