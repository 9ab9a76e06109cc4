import { h } from '../dom.js';

export const PER_POINT = 50;
const MOST = 1000;

/** @param {number} score */
export const points = (score) => String(Math.round((score / PER_POINT) * 100) / 100);

/** The clean, possible-spam and spam bands, over both scales. @param {number} min @param {number} max */
export function bar(min, max) {
  const top = min === MOST ? MOST : Math.max(min, max);
  const both = (/** @type {number} */ score) => `${score} (${points(score)} points)`;
  /** @type {[string, string, number, string | false][]} */
  const bands = [
    ['good', 'Clean', min, min === MOST ? 'all mail' : min > 0 && `below ${both(min)}`],
    ['warn', 'Possible spam', top - min, top > min && `${min} to ${top} (${points(min)} to ${points(top)} points)`],
    ['bad', 'Spam', MOST - top, top < MOST && `${top > min ? 'above' : 'from'} ${both(top)}`],
  ];
  const ticks = [0, 250, 500, 750, MOST];
  const scale = (/** @type {(tick: number) => string} */ label) => h('div.scale', { 'aria-hidden': true }, ticks.map((tick) => h('span', {}, label(tick))));
  return h('div', {},
    scale(String),
    h('div.bands', { 'aria-hidden': true }, bands.map(([tone, label, width]) => {
      const band = h(`div.${tone}`, {}, width >= 130 && label);
      band.style.width = `${width / 10}%`;
      return band;
    })),
    scale((tick) => (tick === 0 ? '0 points' : points(tick))),
    h('div.legend', {}, bands.map(([tone, label, , range]) => range && h(`span.badge.${tone}`, {}, `${label}: ${range}`))));
}
