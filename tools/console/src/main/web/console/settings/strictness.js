import { get, send } from '../api.js';
import { afterAPause, capital, count, fill, h } from '../dom.js';
import { field, input, select } from '../forms.js';
import { isOwner, mayWrite } from '../me.js';
import { preview, previewInWords } from '../review.js';
import { card } from '../widgets.js';
import { thresholdsInWords } from '../words.js';
import { changedFields, numberOf, origin, tried } from './part.js';
import { MOST, scale } from './scale.js';

/** @typedef {{possibleFrom: number | null, spamAbove: number | null}} Points */

const HIGHEST = 19.98;
const PRESETS = [
  { name: 'Relaxed', hint: 'More spam gets through', min: 6, max: 8 },
  { name: 'Normal', hint: 'Right for most people', min: 4.4, max: 5.6 },
  { name: 'Strict', hint: 'Catches more, and some newsletters', min: 3, max: 4 },
  { name: 'Very strict', hint: 'Check the Spam folder often', min: 2, max: 3 },
];

/** The thresholds. @param {SettingsPage} page @returns {Promise<Part>} */
export async function strictnessPart(page) {
  const at = { scope: page.scope.scope };
  const { body: now, tag } = await send('get', '/api/v1/thresholds/{scope}', at);
  const { requiredHits } = page.inForce.threshold;
  const { content, chosen } = controls(page.scope, now);
  return {
    card: card('How strict the filter is',
      origin(page, 'strictness', now.from,
        { proposal: { inherit: ['tolerance'] }, write: () => send('delete', '/api/v1/thresholds/{scope}', at, undefined, tag) }),
      requiredHits !== undefined && h('p.notice.warn', {},
        `This is not in force: the SpamAssassin preference required_hits makes mail spam from ${requiredHits} points. A change here overrules that.`),
      content),
    draft(values) {
      const thresholds = { ...chosen(), location: /** @type {Directory['TagLocation']} */ (values.location) };
      const edit = { ...thresholds, text: values.text };
      return changedFields(edit, now) && {
        proposal: { thresholds },
        warnings: extremes(thresholds),
        ...tried((dryRun) => send('patch', '/api/v1/thresholds/{scope}', { ...at, dryRun }, edit, tag)),
      };
    },
  };
}

/** @param {Points} chosen */
function extremes({ possibleFrom, spamAbove }) {
  if (possibleFrom === null || spamAbove === null) return ['No mail would count as spam by its score, however high that is.'];
  return [
    spamAbove < 2 && `Ordinary mail often scores more than ${count(spamAbove, 'point')}, so much of it would count as spam.`,
    spamAbove >= 2 && possibleFrom < 1 && 'Much ordinary mail would be marked as possible spam.',
    possibleFrom >= 12 && 'Most spam would get through.',
  ];
}

/** The presets, the scale and the numbers, which follow each other. @param {Scope} scope @param {Directory['Thresholds']} now */
function controls(scope, now) {
  const [low, high] = /** @type {const} */ (['possibleFrom', 'spamAbove']).map((name) =>
    input(name, { type: 'number', step: 'any', placeholder: 'Never', value: now[name] ?? '', oninput: () => changed() }));
  /** @returns {Points} */
  const chosen = () => ({ possibleFrom: numberOf(low.value), spamAbove: numberOf(high.value) });
  const choose = (/** @type {number} */ min, /** @type {number} */ max) => {
    low.value = String(Math.min(min, HIGHEST));
    high.value = String(Math.min(max, HIGHEST));
    changed();
  };
  const picture = scale(choose);
  const radios = PRESETS.map(({ min, max }) => h('input', { type: 'radio', name: 'preset', onchange: () => choose(min, max) }));
  const inWords = h('p');
  const draw = () => {
    const [min, max] = Object.values(chosen()).map((value) => Math.min(MOST, Math.max(0, value ?? MOST)));
    picture.show(min, Math.max(min, max));
    PRESETS.forEach((preset, index) => (radios[index].checked = preset.min === min && preset.max === max));
    fill(inWords, `${capital(thresholdsInWords(chosen()))}.`);
  };
  const moving = liveCount(scope, chosen);
  const changed = () => {
    draw();
    moving.update();
  };
  draw();
  get('/api/v1/messages', { scope: scope.scope, limit: 1000 })
    .then(({ messages }) => messages.flatMap((message) => message.score ?? []), () => []).then(picture.useScores).then(draw);
  const exactly = [
    picture.element,
    inWords,
    h('div.fields', {},
      field('Possible spam from', low, 'points'),
      field('Spam above', high, 'points'),
      field('Mark possible spam with', input('text', { value: now.text })),
      field('Put the mark in', select('location', { subject: 'The subject', header: 'A hidden header' }, now.location))),
  ];
  const presets = h('div.presets', { role: 'radiogroup', 'aria-label': 'Presets' },
    PRESETS.map(({ name, hint }, index) => h('label', {}, radios[index], h('span', {}, name), h('small', {}, hint))));
  const custom = !radios.some((radio) => radio.checked);
  return {
    content: [presets, isOwner() ? h('details', { open: custom }, h('summary', {}, 'Fine-tune'), h('div.stack', {}, exactly)) : exactly, moving.element],
    chosen,
  };
}

/** What the chosen numbers would move. One preview runs at a time. @param {Scope} scope @param {() => Points} chosen */
function liveCount(scope, chosen) {
  const element = h('p.moving', { role: 'status' }, mayWrite() && h('small', {}, 'Change it to see what that would do to recent mail.'));
  let asking = Promise.resolve();
  let latest = 0;
  const update = afterAPause(() => {
    const turn = ++latest;
    asking = asking.then(async () => {
      if (turn !== latest) return;
      const text = await preview(scope.scope, { thresholds: chosen() }).then(previewInWords, () => '');
      if (turn === latest) fill(element, text);
    });
  });
  return { element, update };
}
