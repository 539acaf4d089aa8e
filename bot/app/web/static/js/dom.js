// Building elements. A string is always a text node, so nothing that anyone wrote can become markup.

const SVG = 'http://www.w3.org/2000/svg';

/** `h('a.button', {href}, 'Open')`. Keys that begin with `on` are listeners, and with `--` style variables. */
export function h(selector, ...content) {
  const [tag, ...classes] = selector.split('.');
  const drawn = tag === 'svg' || tag === 'path';
  const element = drawn ? document.createElementNS(SVG, tag) : document.createElement(tag || 'div');
  if (classes.length) element.classList.add(...classes.filter(Boolean));
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined || value === null || value === false) continue;
    if (key.startsWith('on')) element.addEventListener(key.slice(2), value);
    else if (key.startsWith('--')) element.style.setProperty(key, value);
    else element.setAttribute(key, value === true ? '' : value);
  }
  return fill(element, content);
}

/** Replaces the children. Lists are flattened, and what is null, false or empty is left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

/** As `fill`, unless nothing would change: a needless redraw takes the focus from a link, and has an alert read out again. */
export function refill(element, ...children) {
  const wanted = fill(element.cloneNode(), children);
  if (!wanted.isEqualNode(element)) fill(element, [...wanted.childNodes]);
}

/** Calls `actions[key]` for a key that was not meant for a field or for the browser. */
export function onKeys(signal, actions) {
  const listener = (event) => {
    const typing = event.target.matches('input:not([type=range]), select, textarea');
    if (typing || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key](event);
  };
  document.addEventListener('keydown', listener, { signal });
}
