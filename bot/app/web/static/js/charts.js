// Line charts and intervals.
import { h } from './dom.js';
import { percent } from './words.js';

/**
 * `points` are [x, y] in order of x. `xTicks` and `yTicks` are [value, label], and their ends are the
 * chart's. `marks` are [x, y, tone]. `onPick` is given the x that was clicked.
 */
export function lineChart({ label, points, xTicks, yTicks, marks = [], cursor, onPick, classes = '' }) {
  const [left, right] = [xTicks[0][0], xTicks.at(-1)[0]];
  const [bottom, top] = [yTicks[0][0], yTicks.at(-1)[0]];
  const across = (x) => (100 * (x - left)) / (right - left || 1);
  const down = (y) => 100 - (100 * (y - bottom)) / (top - bottom || 1);
  const curve = `M${points.map(([x, y]) => `${across(x).toFixed(2)} ${down(y).toFixed(2)}`).join('L')}h0`;
  const drawing = h('svg', { viewBox: '0 0 100 100', preserveAspectRatio: 'none' },
    yTicks.map(([y]) => h('path.rule', { d: `M0 ${down(y)}H100` })),
    points.length > 0 && [h('path.area', { d: `${curve}V100H${across(points[0][0])}Z` }), h('path.curve', { d: curve })]);
  const pick = (event) => {
    const box = event.currentTarget.getBoundingClientRect();
    onPick(left + ((right - left) * (event.clientX - box.left)) / box.width);
  };
  return h(`.chart${classes}${onPick ? '.pickable' : ''}`, { role: 'img', 'aria-label': label, onclick: onPick && pick },
    drawing,
    yTicks.map(([y, text]) => h('span.y', { '--y': `${down(y)}%` }, text)),
    xTicks.map(([x, text]) => h('span.x', { '--x': `${across(x)}%` }, text)),
    cursor !== undefined && h('span.cursor', { '--x': `${across(cursor)}%` }),
    marks.map(([x, y, tone]) => h(`span.mark.${tone}`, { '--x': `${across(x)}%`, '--y': `${down(y)}%` })));
}

export const CHANCE_TICKS = [0, 0.5, 1].map((chance) => [chance, percent(chance)]);

/** A few round values that enclose `low` and `high`. */
export function roundTicks(low, high, text = String) {
  const rough = (high - low || Math.abs(high) / 10 || 1) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].find((factor) => factor * power >= rough) * power;
  const first = Math.floor(low / step);
  const length = Math.max(2, Math.ceil(high / step) - first + 1);
  return Array.from({ length }, (_, index) => [(first + index) * step, text((first + index) * step)]);
}

/** A score and its interval, on a line from 0 to 100%. */
export function interval(score, [low, high]) {
  const places = { '--at': percent(score ?? 0.5), '--low': percent(low), '--high': percent(high) };
  return h('span.interval', { role: 'img', 'aria-label': `${percent(low)} to ${percent(high)}`, ...places });
}
