// The readable log. It follows its end unless the reader has scrolled up.
import { fill, h } from '../dom.js';
import { card } from '../parts.js';

const NEAR_THE_END = 40;

export const logLines = (entries) => entries.map(({ kind, side, text }) => h(`li.${kind}.${side}`, text));

export class Log {
  #lines = h('ol');
  #list = h('.log', { role: 'log', tabindex: 0, 'aria-label': 'Log', onscroll: () => this.#scrolled() }, this.#lines);
  #following = true;
  #top = 0;
  element = card('Log', this.#list);

  /** A screen reader announces each new line of a `live` log. */
  constructor({ live = true } = {}) {
    this.#list.ariaLive = live ? 'polite' : 'off';
    new ResizeObserver(() => this.#follow()).observe(this.#list);
  }

  /** Unless drawn `afresh`, `entries` must begin as the last call's did, and only the new ones are drawn. */
  show(entries, { afresh = false } = {}) {
    if (afresh) fill(this.#lines);
    this.#lines.append(...logLines(entries.slice(this.#lines.childElementCount)));
    this.#following ||= afresh;
    this.#follow();
  }

  #follow() {
    if (this.#following) this.#list.scrollTop = this.#list.scrollHeight;
  }

  #scrolled() {
    const { scrollHeight, scrollTop, clientHeight } = this.#list;
    if (scrollHeight - scrollTop - clientHeight < NEAR_THE_END) this.#following = true;
    else if (scrollTop < this.#top) this.#following = false;
    this.#top = scrollTop;
  }
}
