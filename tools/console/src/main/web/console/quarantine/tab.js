import { get } from '../api.js';
import { fill, h, when } from '../dom.js';
import { action, check, select } from '../forms.js';
import { mayWrite } from '../me.js';
import { filterForm, isFiltered, mailFilters } from '../messages/filters.js';
import { authorOf, subjectOf } from '../messages/log.js';
import { here, hrefOf } from '../route.js';
import { card, dotted, paged, what } from '../widgets.js';
import { STATES, canRelease, checkbox, dangerOf, isKept, release, releasesInWords, remove, selected, stateBadge } from './items.js';

export const NOW_CLEAN = 'now-clean';

/** Held mail, and discarded mail that can still be released. @param {Scope} scope */
export function quarantineTab(scope) {
  /** @type {Item[]} */
  let shown = [];
  const outcome = h('div.stack', { role: 'status' });
  const doing = (/** @type {() => Promise<unknown>} */ act) => async () => {
    fill(outcome);
    const said = await act();
    await list.reload();
    fill(outcome, said);
    outcome.scrollIntoView({ block: 'nearest' });
  };
  const releasing = (/** @type {() => Item[]} */ items) => doing(async () => releasesInWords(await release(items())));
  const all = check('all', 'Select all');
  const allBox = /** @type {HTMLInputElement} */ (all.firstElementChild);
  allBox.onchange = () => list.querySelectorAll('input').forEach((box) => (box.checked = allBox.checked));
  const several = h('div.actions', { hidden: true }, all,
    action('Release selected', releasing(() => selected(list, shown))), action('Delete selected', doing(() => remove(selected(list, shown)))));

  const page = async (/** @type {string} */ after) => {
    const found = await search(scope, after);
    shown = found.items;
    allBox.checked = false;
    several.hidden = !mayWrite() || shown.length === 0;
    const remark = `Not all kept mail was searched.${found.next ? ' Next goes on with it.' : ''}`;
    return { rows: shown, next: found.next, remark: found.complete ? undefined : remark };
  };
  const row = (/** @type {Item} */ item) => [
    mayWrite() && item.state !== 'deleted' && checkbox(item),
    what(h('a', { href: hrefOf('message', item.id, { view: 'content' }) }, subjectOf(item)),
      dotted([authorOf(item) || 'No sender', scope.level !== 'mailbox' && ` to ${item.deliveredTo ?? item.recipient}`], when(item.time)),
      dotted(dangerOf(item), item.failure, mayWrite() && isKept(item) && !item.mayRelease && 'Only an admin further up can release it')),
    h('div.row-actions', {}, stateBadge(item), canRelease(item) && action('Release', releasing(() => [item]), `Release: ${subjectOf(item)}`)),
  ];
  const list = paged(page, row, () => (isFiltered() ? 'No kept message matches that.' : 'The quarantine is empty.'));
  const states = select('state', { '': 'All kept mail', [NOW_CLEAN]: 'All that would now be delivered', ...STATES }, here().filters.state);
  return card('Quarantine, newest first', null, filterForm(scope, states, list.restart), outcome, several, list);
}

/** @param {Scope} scope @param {string} after */
function search(scope, after) {
  const { state } = here().filters;
  const filters = mailFilters(scope);
  if (state === NOW_CLEAN) return get('/api/v1/quarantine/now-clean', { scope: filters.scope, after });
  return get('/api/v1/quarantine', { ...filters, state: /** @type {Item['state'] | undefined} */ (state), after, limit: 25 });
}
