import { send } from '../api.js';
import { count, h } from '../dom.js';
import { subjectOf } from '../messages/log.js';
import { ask, badge } from '../widgets.js';

const WAIT_SECONDS = 10;
const AT_A_TIME = 1000;

/** @type {Record<string, string>} */
export const STATES = {
  held: 'Held', discarded: 'Deleted by a rule', releasing: 'On its way', released: 'Released', failed: 'Release failed', deleted: 'Deleted for good',
};

/** @type {Record<string, string>} */
const STATE_TONES = { held: 'warn', discarded: 'bad', failed: 'bad', released: 'good' };

/** @param {Item} item */
export const stateBadge = (item) => badge(STATES[item.state], STATE_TONES[item.state]);

/** @param {Item} item */
export const isKept = (item) => ['held', 'discarded', 'failed'].includes(item.state);

/** @param {Item} item */
export const canRelease = (item) => item.mayRelease && isKept(item);

/** What makes it more than spam, if anything. @param {Item} item */
export const dangerOf = ({ reason }) => ({ virus: `Virus: ${reason.pattern}`, attachment: `Forbidden attachment: ${reason.pattern}` })[reason.rule];

/** @param {Item} item */
export const checkbox = (item) => h('input', { type: 'checkbox', value: item.id, 'aria-label': `Select: ${subjectOf(item)}` });

/** @param {Element} list @param {Item[]} items */
export function selected(list, items) {
  const ids = [...list.querySelectorAll('input:checked')].map((box) => box.getAttribute('value'));
  if (ids.length === 0) throw new Error('Select a message first.');
  return items.filter((item) => ids.includes(item.id));
}

/** Releases them, after a question if one is dangerous or may have been sent. @param {Item[]} items @returns {Promise<Log['ReleaseResult'][]>} */
export async function release(items) {
  const doubts = items.filter(canRelease).flatMap((item) =>
    [dangerOf(item), item.failure].flatMap((doubt) => (doubt ? [h('p.notice.warn', {}, `${subjectOf(item)}: ${doubt}`)] : [])));
  if (doubts.length > 0 && !(await ask(`Release ${count(items.length, 'message')}?`, 'Release', doubts))) return [];
  const results = [];
  for (let from = 0; from < items.length; from += AT_A_TIME) {
    const ids = items.slice(from, from + AT_A_TIME).map((item) => item.id);
    results.push(...(await send('post', '/api/v1/quarantine/release', { wait: WAIT_SECONDS }, { ids })).body.items);
  }
  return results;
}

/** @param {Log['ReleaseResult'][]} results */
export function releasesInWords(results) {
  const [released, queued] = ['released', 'releasing'].map((state) => results.filter((result) => result.state === state).length);
  const failures = results.flatMap((result) => result.failure ?? []);
  return [
    released > 0 && h('p.notice.good', {}, `${count(released, 'message')} released.`),
    queued > 0 && h('p.notice.warn', {}, `${count(queued, 'message is', 'messages are')} waiting for the mail server.`),
    [...new Set(failures)].map((why) => h('p.notice.bad', {}, `${count(failures.filter((each) => each === why).length, 'message')} not released. ${why}`)),
  ];
}

/** Deletes them, after a question. @param {Item[]} items */
export async function remove(items) {
  const named = count(items.length, 'message');
  if (!(await ask(`Delete ${named} for good?`, 'Delete', h('p', {}, 'A deleted message cannot be released.')))) return undefined;
  for (const { id } of items) await send('delete', '/api/v1/quarantine/{id}', { id });
  return h('p.notice.good', {}, `${named} deleted.`);
}
