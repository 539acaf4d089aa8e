// Light, dark, or as the system says.
import { recall, remember } from './memory.js';

const THEMES = ['auto', 'light', 'dark'];

export function startTheme(control) {
  const apply = (theme) => {
    document.documentElement.dataset.theme = theme;
    control.textContent = `Theme: ${theme}`;
  };
  apply(recall('theme') ?? 'auto');
  control.addEventListener('click', () => {
    const next = THEMES[(THEMES.indexOf(document.documentElement.dataset.theme) + 1) % THEMES.length];
    remember('theme', next);
    apply(next);
  });
}
