import { call, path } from '../api.js';
import { h } from '../dom.js';
import { importCard } from '../lists/import.js';
import { saved } from '../live.js';
import { entityPath, findScope, itemsOf, linkTo } from '../scope.js';
import { action, badge, card, field, form, input, paged, searchBox, select, what } from '../widgets.js';

/** @typedef {import('../scope.js').Scope} Scope */

/** What can be added at each level: a label and an example, by collection. @type {Record<string, Record<string, string[]>>} */
const ADDABLE = {
  provider: { accounts: ['Account', 'Example Inc.'] },
  account: { domains: ['Domain', 'example.com'] },
  domain: { users: ['Mailbox', 'ann'], user_groups: ['Group', 'Sales'] },
  group: { users: ['Mailbox', 'ann'] },
};

/** @param {any} item */
export const itemRow = (item) => [
  what(linkTo(item), item.aliasOf && `Leads to ${item.aliasOf}`),
  badge(item.aliasOf ? 'alias' : item.level),
];

/** @param {Scope} scope */
export function directoryTab(scope) {
  const search = searchBox('Search', () => list.restart());
  const list = paged((after) => itemsOf(scope.scope, search.value, after), itemRow,
    () => (search.value ? 'Nothing here matches that.' : 'There is nothing here yet.'));
  return [
    scope.mayAdminister && addCard(scope, list.restart),
    card(`In ${scope.name}`, null, search, list),
    scope.mayAdminister && scope.level === 'provider' &&
      importCard('/api/v1/directory/import?', ['row', 'rows'], list.restart,
        'A CSV file with the columns account, address, group and aliasOf. What is there already stays as it is.'),
  ];
}

/** @param {Scope} scope @param {() => unknown} added */
function addCard(scope, added) {
  const kinds = Object.entries(ADDABLE[scope.level]);
  const name = input('name', { required: true, placeholder: kinds[0][1][1] });
  const kind = select('collection', Object.fromEntries(kinds.map(([collection, [label]]) => [collection, label])));
  kind.onchange = () => (name.placeholder = ADDABLE[scope.level][kind.value][1]);
  const submit = async () => {
    const owner = scope.level === 'provider' ? '' : entityPath(scope);
    const domain = scope.level === 'domain' ? scope.name : scope.above.at(-1)?.name;
    const typed = name.value.trim();
    const whole = kind.value === 'users' && typed.toLowerCase().endsWith(`@${domain}`);
    saved(await call('POST', `${owner}/${kind.value}.xml`, { name: whole ? typed.slice(0, typed.lastIndexOf('@')) : typed }));
    name.value = '';
    added();
  };
  return card(`Add ${kinds.length > 1 ? 'a mailbox or a group' : { accounts: 'an account', domains: 'a domain', users: 'a mailbox' }[kinds[0][0]]}`, null,
    form(submit, h('div.fields', {}, kinds.length > 1 && field('Kind', kind), field('Name', name)), h('div.actions', {}, h('button.primary', {}, 'Add'))));
}

/** For an address that its domain does not list. @param {Scope} scope */
export function addThisMailbox(scope) {
  const [name, domain] = scope.name.split('@');
  const add = async () => {
    const owner = await findScope(`domain:${domain}`, scope.key);
    saved(await call('POST', path`/domains/${owner.id}/users.xml`, { name }));
    window.dispatchEvent(new HashChangeEvent('hashchange'));
  };
  return card('Not in the directory', null,
    h('p', {}, `Mail to ${scope.name} gets the policy of the catch-all if there is one, and otherwise that of the domain.`),
    scope.mayAdminister && h('div.actions', {}, action('Add this mailbox', add)));
}
