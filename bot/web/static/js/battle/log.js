// The readable log. It follows its end unless the reader has scrolled up.
import { h } from '../dom.js';
import { card } from '../parts.js';

const NEAR_THE_END = 40;

export class Log {
  #list = h('ol.log', { tabindex: 0, 'aria-label': 'Log' });
  element = card('Log', this.#list);

  /** `entries` must begin as the last call's did. Only the difference is drawn. */
  show(entries, follow = false) {
    const list = this.#list;
    follow ||= list.scrollHeight - list.scrollTop - list.clientHeight < NEAR_THE_END;
    while (list.childElementCount > entries.length) list.lastChild.remove();
    for (const { kind, side, text } of entries.slice(list.childElementCount)) list.append(h(`li.${kind}.${side}`, text));
    if (follow) list.scrollTop = list.scrollHeight;
  }
}
