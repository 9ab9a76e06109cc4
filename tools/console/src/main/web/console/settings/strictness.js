import { call, get } from '../api.js';
import { afterAPause, capital, count, fill, h } from '../dom.js';
import { action, buttons, field, form, input, select } from '../forms.js';
import { saved } from '../live.js';
import { isOwner, mayWrite } from '../me.js';
import { preview, previewInWords, review } from '../review.js';
import { entityPath, phrase } from '../scope.js';
import { badge, card, loaded } from '../widgets.js';
import { PER_POINT, bandsInWords, points } from '../words.js';
import { optionsOf, setPreference } from './preferences.js';
import { MOST, scale } from './scale.js';

/** @typedef {Record<keyof Directory['SpamTolerance'], string>} Tolerance */

/** @type {Record<string, string>} */
const OWNERS = { User: 'mailbox', UserGroup: 'group', Domain: 'domain', Account: 'account', Provider: 'provider' };
const PRESETS = [
  { name: 'Relaxed', hint: 'More spam gets through', min: 6, max: 8 },
  { name: 'Normal', hint: 'Right for most people', min: 4.4, max: 5.6 },
  { name: 'Strict', hint: 'Catches more, and some newsletters', min: 3, max: 4 },
  { name: 'Very strict', hint: 'Check the Spam folder often', min: 2, max: 3 },
];

/** The tolerance, in points. @param {Scope} scope */
export function strictnessCard(scope) {
  const entity = entityPath(scope);
  const scores = get('/api/v1/messages', { scope: scope.scope, limit: 1000 })
    .then(({ messages }) => messages.flatMap((message) => message.score ?? []), () => []);
  return loaded(async (reload) => {
    /** @type {Promise<Answer<Tolerance>>} */
    const tolerance = call('GET', `${entity}/spam_tolerance.xml`);
    const [{ body: now }, options] = await Promise.all([tolerance, scope.level === 'mailbox' ? optionsOf(scope) : undefined]);
    const owner = OWNERS[now.entity_type];
    const own = owner === scope.level;
    const requiredHits = own ? undefined : options?.own.required_hits;
    const { content, chosen } = controls(scope, now, scores);
    /** @param {string} title @param {Proposal} change @param {() => Promise<Answer>} write @param {(string | false)[]} [warnings] */
    const save = async (title, change, write, warnings) => {
      if (!(await review(title, scope.scope, change, warnings))) return;
      await saved(await write());
      await reload();
    };
    const submit = (/** @type {Record<string, string>} */ { possible_spam_text: text, possible_spam_text_location: place }) => {
      const { min, max } = chosen();
      if (max < min) throw new Error('Spam cannot begin below possible spam.');
      const location = place === 'header' ? 'header' : 'subject';
      const fields = { possible_spam_min_score: min, possible_spam_max_score: max, possible_spam_text: text, possible_spam_text_location: location };
      return save('Change the strictness?', { tolerance: { min, max, location, text } }, () => call('PUT', `${entity}/spam_tolerance.xml`, fields),
        extremes(points(min), points(max)));
    };
    const inherit = () => save('Inherit the strictness again?', { inherit: ['tolerance'] }, () => call('POST', `${entity}/reset_spam_tolerance.xml`));
    const dropPreference = () => save('Drop the preference?', { requiredHits: 'default' }, () => setPreference(scope, 'required_hits', 'default'));
    return card('How strict the filter is', badge(own ? 'Set here' : `From ${phrase(owner)}`),
      requiredHits && h('p.notice.warn', {},
        `This is not in force: a SpamAssassin preference makes mail spam from ${requiredHits} points. Saving here overrules that.`,
        mayWrite() && action('Drop the preference', dropPreference)),
      form(async (values) => submit(values),
        h('fieldset', { disabled: !mayWrite() }, content),
        mayWrite() && buttons('Save strictness', own && scope.level !== 'provider' && action(isOwner() ? 'Back to the default' : 'Inherit again', inherit))));
  });
}

/** @param {number} min @param {number} max both in points */
const extremes = (min, max) => [
  max < 2 && `Ordinary mail often scores more than ${count(max, 'point')}, so much of it would count as spam.`,
  max >= 2 && min < 1 && 'Much ordinary mail would be marked as possible spam.',
  min >= 12 && 'Most spam would get through.',
];

/** The presets, the scale and the numbers, which follow each other. @param {Scope} scope @param {Tolerance} now @param {Promise<number[]>} scores */
function controls(scope, now, scores) {
  const [low, high] = [now.possible_spam_min_score, now.possible_spam_max_score].map((value, index) =>
    input(index ? 'max' : 'min', { type: 'number', min: 0, max: MOST, step: 'any', required: true, value: points(Number(value)), oninput: () => changed() }));
  const inPoints = () => [low, high].map((number) => Math.min(MOST, Math.max(0, number.valueAsNumber || 0)));
  const chosen = () => ({ min: Math.round(inPoints()[0] * PER_POINT), max: Math.round(inPoints()[1] * PER_POINT) });
  const choose = (/** @type {number} */ min, /** @type {number} */ max) => {
    low.value = String(min);
    high.value = String(max);
    changed();
  };
  const picture = scale(choose);
  const radios = PRESETS.map(({ min, max }) => h('input', { type: 'radio', name: 'preset', onchange: () => choose(min, max) }));
  const inWords = h('p');
  const draw = () => {
    const [min, max] = inPoints();
    picture.show(min, Math.max(min, max));
    PRESETS.forEach((preset, index) => (radios[index].checked = preset.min === min && preset.max === max));
    fill(inWords, `${capital(bandsInWords(chosen()))}.`);
  };
  const moving = liveCount(scope, chosen);
  const changed = () => {
    draw();
    moving.update();
  };
  draw();
  scores.then(picture.useScores).then(draw);
  const exactly = [
    picture.element,
    inWords,
    h('div.fields', {},
      field('Possible spam from', low, 'points'),
      field('Spam above', high, 'points'),
      field('Mark possible spam with', input('possible_spam_text', { value: now.possible_spam_text })),
      field('Put the mark in', select('possible_spam_text_location', { subject: 'The subject', header: 'A hidden header' }, now.possible_spam_text_location))),
  ];
  const presets = h('div.presets', { role: 'radiogroup', 'aria-label': 'Presets' },
    PRESETS.map(({ name, hint }, index) => h('label', {}, radios[index], h('span', {}, name), h('small', {}, hint))));
  const custom = !radios.some((radio) => radio.checked);
  return {
    content: [presets, isOwner() ? h('details', { open: custom }, h('summary', {}, 'Fine-tune'), h('div.stack', {}, exactly)) : exactly, moving.element],
    chosen,
  };
}

/** What the chosen numbers would move. One preview runs at a time. @param {Scope} scope @param {() => {min: number, max: number}} chosen */
function liveCount(scope, chosen) {
  const element = h('p.moving', { role: 'status' }, mayWrite() && h('small', {}, 'Change it to see what that would do to recent mail.'));
  let asking = Promise.resolve();
  let latest = 0;
  const update = afterAPause(() => {
    const turn = ++latest;
    asking = asking.then(async () => {
      if (turn !== latest) return;
      const text = await preview(scope.scope, { tolerance: chosen() }).then(previewInWords, () => '');
      if (turn === latest) fill(element, text);
    });
  });
  return { element, update };
}
