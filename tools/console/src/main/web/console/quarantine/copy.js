import { Refused, download, get } from '../api.js';
import { capital, fill, h, offer, when } from '../dom.js';
import { action, failure } from '../forms.js';
import { mayWrite } from '../me.js';
import { here } from '../route.js';
import { card, loaded } from '../widgets.js';
import { safeView, sizeOf } from './content.js';
import { canRelease, isKept, release, releasesInWords, remove, stateBadge } from './items.js';

/** Nothing if it was never kept, has expired or is deleted. @param {string} id */
export const findItem = (id) => get('/api/v1/quarantine/{id}', { id }).catch((error) => {
  if (error instanceof Refused && error.status === 404) return undefined;
  throw error;
});

/** A message's copy in the quarantine, and what can be done with it. @param {string} id @param {false | (() => Promise<unknown>)} allowSender */
export function copyCard(id, allowSender) {
  const outcome = h('div.stack', { role: 'status' });
  const view = h('div.stack');
  const show = async () => fill(view, safeView(await get('/api/v1/quarantine/{id}/content', { id })));
  let showAtOnce = mayWrite() && Boolean(here().filters.view);
  const copy = loaded(async (reload) => {
    const item = await findItem(id);
    if (!item) {
      fill(view);
      return h('p', {}, 'No copy of it is kept, so it cannot be released.');
    }
    if (showAtOnce) await show().catch((error) => fill(view, failure(error)));
    showAtOnce = false;
    const releasing = (/** @type {false | (() => Promise<unknown>)} */ then) => async () => {
      const results = await release([item]);
      fill(outcome, releasesInWords(results));
      await reload();
      if (then && results.some((result) => !result.failure)) await then().catch((error) => outcome.append(failure(error)));
    };
    const deleting = async () => {
      fill(outcome, await remove([item]));
      await reload();
    };
    return [
      h('p', {}, stateBadge(item), ` ${sizeOf(item.size)}, kept until ${when(item.expiresAt)}.`),
      item.failure && h('p.notice.bad', {}, `The release failed: ${item.failure}`),
      mayWrite() && isKept(item) && !item.mayRelease && h('p.notice', {}, 'Only an admin further up can release or download it.'),
      mayWrite() && h('div.actions', {},
        canRelease(item) && Object.assign(action('Release', releasing(false)), { className: 'primary' }),
        canRelease(item) && allowSender && Object.assign(action('Release and allow', releasing(allowSender)), { className: 'allow' }),
        !view.hasChildNodes() && action('Show the message', () => show().then(reload)),
        item.mayRelease && action('Download', async () => {
          offer(await download('/api/v1/quarantine/{id}/raw', { id }), `${id}.eml`);
          await reload();
        }),
        action('Delete', deleting)),
      item.events.length > 0 && h('div', {}, item.events.map((event) => h('div.soft', {}, `${capital(event.what)} by ${event.by}, ${when(event.time)}`))),
    ];
  });
  return card('In the quarantine', null, outcome, copy, view);
}
