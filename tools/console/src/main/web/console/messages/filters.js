import { h, startOf } from '../dom.js';
import { field, form, input } from '../forms.js';
import { isOwner } from '../me.js';
import { here, remember } from '../route.js';

/** The filters in the page's address, as the API takes them. Days are the reader's own. @param {Scope} scope */
export function mailFilters(scope) {
  const { to, sender, search, since = '', until = '' } = here().filters;
  const mailbox = to && `mailbox:${to.includes('@') || scope.level !== 'domain' ? to : `${to}@${scope.name}`}`;
  return { scope: mailbox || scope.scope, sender, search, since: startOf(since), until: startOf(until, 1) };
}

export const isFiltered = () => Object.keys(here().filters).some((name) => name !== 'page');

/** The form that sets them. @param {Scope} scope @param {Element} choice one more control @param {() => Promise<unknown>} changed */
export function filterForm(scope, choice, changed) {
  const given = here().filters;
  const apply = async (/** @type {Record<string, string>} */ values) => {
    remember(values);
    await changed();
  };
  const searching = form(apply, h('div.fields.filters', {},
    field('From', input('sender', { value: given.sender, placeholder: 'Address, domain or name' })),
    scope.level !== 'mailbox' && field('To', input('to', { value: given.to, placeholder: 'A mailbox' })),
    field(isOwner() ? 'Subject' : 'Subject or queue id', input('search', { value: given.search })),
    field('Show', choice),
    field('First day', input('since', { type: 'date', value: given.since?.slice(0, 10) })),
    field('Last day', input('until', { type: 'date', value: given.until })),
    h('button.primary', {}, 'Search')));
  const folded = isOwner() || matchMedia('(max-width: 40rem)').matches;
  return folded ? h('details', { open: isFiltered() }, h('summary', {}, 'Look for a message'), searching) : searching;
}
