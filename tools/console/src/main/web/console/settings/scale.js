import { count, fill, h } from '../dom.js';

/** A tolerance ends here. A scanner's higher scores count as this much. */
export const MOST = 20;
const BINS = 40;

/**
 * The scale of points: the scope's real scores as a histogram, above the three bands and their two handles.
 *
 * @param {(min: number, max: number) => void} dragged
 */
export function scale(dragged) {
  /** @type {number[]} */
  let scores = [];
  const histogram = h('div.histogram', { 'aria-hidden': true });
  const bands = h('div.bands', { 'aria-hidden': true });
  const caption = h('small');
  const [low, high] = ['Possible spam from, on the scale', 'Spam above, on the scale'].map((label) =>
    h('input', { type: 'range', min: 0, max: MOST, step: 0.1, 'aria-label': label }));
  // Each handle pushes the other along, so they never cross.
  low.oninput = () => dragged(low.valueAsNumber, Math.max(low.valueAsNumber, high.valueAsNumber));
  high.oninput = () => dragged(Math.min(low.valueAsNumber, high.valueAsNumber), high.valueAsNumber);

  const show = (/** @type {number} */ min, /** @type {number} */ max) => {
    low.valueAsNumber = min;
    high.valueAsNumber = max;
    const toneAt = (/** @type {number} */ score) => (score < min || min === MOST ? 'good' : min < max && score <= max ? 'warn' : 'bad');
    const bins = Array.from({ length: BINS }, () => 0);
    scores.forEach((score) => bins[Math.min(BINS - 1, Math.max(0, Math.floor((score * BINS) / MOST)))]++);
    const tallest = Math.max(1, ...bins);
    // By the square root, or the pile of clean mail would flatten all that lies near the handles.
    fill(histogram, bins.map((messages, bin) =>
      h(`div.${toneAt(((bin + 0.5) * MOST) / BINS)}-fill`,
        { style: { height: `${100 * Math.sqrt(messages / tallest)}%` }, title: count(messages, 'message') })));
    /** @type {[string, string, number][]} */
    const widths = [['good', 'Clean', min], ['warn', 'Possible spam', max - min], ['bad', 'Spam', MOST - max]];
    fill(bands, widths.map(([tone, label, width]) => h(`div.${tone}`, { style: { width: `${(100 * width) / MOST}%` } }, width >= 3.5 && label)));
    histogram.hidden = scores.length === 0;
    fill(caption, scores.length > 0 && `The bars show how the last ${count(scores.length, 'scanned message')} scored.`);
  };
  const element = h('div.scale', {},
    histogram,
    h('div.track', {}, bands, low, high),
    h('div.ticks', { 'aria-hidden': true }, [0, 5, 10, 15, MOST].map((tick) => h('span', {}, tick))),
    caption);
  return { element, show, useScores: (/** @type {number[]} */ found) => (scores = found) };
}
