// The readable log. It follows its end unless the reader has scrolled up.
import { h } from '../dom.js';
import { card } from '../parts.js';

const NEAR_THE_END = 40;

export class Log {
  #list = h('ol.log', { tabindex: 0, 'aria-label': 'Log', onscroll: () => this.#scrolled() });
  #following = true;
  #top = 0;
  element = card('Log', this.#list);

  constructor() {
    new ResizeObserver(() => this.#follow()).observe(this.#list);
  }

  /** `entries` must begin as the last call's did. Only the difference is drawn. */
  show(entries, toEnd = false) {
    const list = this.#list;
    while (list.childElementCount > entries.length) list.lastChild.remove();
    for (const { kind, side, text } of entries.slice(list.childElementCount)) list.append(h(`li.${kind}.${side}`, text));
    this.#following ||= toEnd;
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
