import { call, path, upload } from '../api.js';
import { h } from '../dom.js';
import { action, buttons, field, form, input, select } from '../forms.js';
import { importCard } from '../lists/import.js';
import { saved } from '../live.js';
import { mayAdminister, me } from '../me.js';
import { redraw } from '../route.js';
import { COLLECTIONS, entityPath, findScope, itemsOf, linkTo } from '../scope.js';
import { ask, badge, card, paged, searchBox, what } from '../widgets.js';

/** What can be added: its label, its collection, an example of its name, and for an alias the level of its target. */
const KINDS = {
  account: { label: 'Account', collection: 'accounts', example: 'Example Inc.', target: '' },
  domain: { label: 'Domain', collection: 'domains', example: 'example.com', target: '' },
  domainAlias: { label: 'Alias of a domain', collection: 'domains', example: 'example.org', target: 'domain' },
  mailbox: { label: 'Mailbox', collection: 'users', example: 'ann', target: '' },
  alias: { label: 'Alias', collection: 'users', example: 'info', target: 'mailbox' },
  catchAll: { label: 'Catch-all', collection: 'users', example: '', target: 'mailbox' },
  group: { label: 'Group', collection: 'user_groups', example: 'Sales', target: '' },
};

/** @type {Record<Scope['level'], (keyof KINDS)[]>} */
const ADDABLE = {
  provider: ['account'],
  account: ['domain', 'domainAlias'],
  domain: ['mailbox', 'alias', 'catchAll', 'group'],
  group: ['mailbox'],
  mailbox: [],
};

/** @type {Record<string, string>} */
const LOSSES = {
  account: 'All its domains and mailboxes go too, with their settings, lists, keys and message log.',
  domain: 'All its mailboxes and aliases go too, with their settings, lists, keys and message log. Its mail is no longer filtered.',
  group: 'Its settings and lists go too. Its mailboxes stay.',
  mailbox: 'Its aliases, settings, lists, keys and message log go too.',
};

/** @param {Directory['ScopeItem']} item */
const kindOf = (item) => (item.name.startsWith('*@') ? 'catch-all' : item.aliasOf ? 'alias' : item.level);

/** @param {Directory['ScopeItem']} item */
export const itemRow = (item) => [what(linkTo(item), item.aliasOf && `Leads to ${item.aliasOf}`), badge(kindOf(item))];

/** @param {Scope} scope */
export function directoryTab(scope) {
  const search = searchBox('Search', () => list.restart());
  const list = paged((after) => itemsOf(scope.scope, search.value, after),
    (item, reload) => [itemRow(item), mayAdminister() && action('Remove', () => remove(item, reload), `Remove ${item.name}`)],
    () => (search.value ? 'Nothing here matches that.' : 'There is nothing here yet.'));
  return [
    mayAdminister() && (scope.level !== 'account' || me.addsDomains) && addCard(scope, list.restart),
    card(`In ${scope.name}`, null, search, list),
    mayAdminister() && scope.level === 'provider' &&
      importCard((file, dryRun, progress) => upload('/api/v1/directory/import', { dryRun }, file, progress), ['row', 'rows'], list.restart,
        'A CSV file with the columns account, address, group and aliasOf, a user export of Microsoft 365 or Google Workspace, or a Postfix virtual map.'),
  ];
}

/** @param {Directory['ScopeItem']} item @param {() => Promise<void>} removed */
async function remove(item, removed) {
  const loss = item.aliasOf ? `${item.aliasOf} stays as it is.` : LOSSES[item.level];
  if (!(await ask(`Remove the ${kindOf(item)} ${item.name}?`, 'Remove', h('p', {}, `${loss} This cannot be undone.`)))) return;
  saved(await call('DELETE', `/${COLLECTIONS[/** @type {Scope['level']} */ (item.level)]}/${item.id}.xml`));
  await removed();
}

/** @param {Scope} scope @param {() => unknown} added */
function addCard(scope, added) {
  const domain = scope.level === 'domain' ? scope.name : scope.above.at(-1)?.name;
  const kind = select('kind', Object.fromEntries(ADDABLE[scope.level].map((each) => [each, KINDS[each].label])));
  const chosen = () => KINDS[/** @type {keyof KINDS} */ (kind.value)];
  const name = input('name');
  const target = input('parent_id');
  const [nameField, targetField] = [field('Name', name), field('Leads to', target)];
  const show = () => {
    name.required = !(nameField.hidden = !chosen().example);
    target.required = !(targetField.hidden = !chosen().target);
    name.placeholder = chosen().example;
    target.placeholder = chosen().target === 'domain' ? 'example.com' : `ann@${domain}`;
  };
  kind.onchange = show;
  show();
  const submit = async () => {
    const typed = chosen().example ? name.value.trim() : '*';
    const whole = chosen().collection === 'users' && typed.toLowerCase().endsWith(`@${domain}`);
    const parent = chosen().target ? await idOf(chosen().target, target.value.trim(), domain) : undefined;
    const owner = scope.level === 'provider' ? '' : entityPath(scope);
    saved(await call('POST', `${owner}/${chosen().collection}.xml`, { name: whole ? typed.slice(0, typed.lastIndexOf('@')) : typed, parent_id: parent }));
    name.value = target.value = '';
    added();
  };
  const several = ADDABLE[scope.level].length > 1;
  return card(several ? `Add to ${scope.name}` : `Add ${scope.level === 'provider' ? 'an account' : 'a mailbox'}`, null,
    form(submit, h('div.fields', {}, several && field('Kind', kind), nameField, targetField), buttons('Add')));
}

/** @param {string} level @param {string} name @param {string | undefined} domain where a mailbox is that is typed without one */
async function idOf(level, name, domain) {
  const found = await findScope(`${level}:${level === 'mailbox' && !name.includes('@') ? `${name}@${domain}` : name}`);
  if (!found.listed) throw new Error(`There is no mailbox ${found.name}. Add it first.`);
  return found.id;
}

/** For an address that its domain does not list. @param {Scope} scope */
export function addThisMailbox(scope) {
  const [name, domain] = scope.name.split('@');
  const add = async () => {
    const owner = await findScope(`domain:${domain}`);
    await saved(await call('POST', path`/domains/${owner.id}/users.xml`, { name }));
    redraw();
  };
  return card('Not in the directory', null,
    h('p', {}, `Mail to ${scope.name} gets the policy of the catch-all if there is one, and otherwise that of the domain.`),
    mayAdminister() && h('div.actions', {}, action('Add this mailbox', add)));
}
