import { send, upload } from '../api.js';
import { h } from '../dom.js';
import { action, buttons, field, form, input, select } from '../forms.js';
import { importCard } from '../lists/import.js';
import { saved } from '../live.js';
import { mayAdminister, me } from '../me.js';
import { itemsOf, linkTo } from '../scope.js';
import { ask, badge, card, paged, searchBox, what } from '../widgets.js';

/** What can be added: its label, an example of its name, and for an alias an example of its target. */
const KINDS = {
  account: { label: 'Account', example: 'Example Inc.', target: '' },
  domain: { label: 'Domain', example: 'example.com', target: '' },
  domainAlias: { label: 'Alias of a domain', example: 'example.org', target: 'example.com' },
  mailbox: { label: 'Mailbox', example: 'ann', target: '' },
  list: { label: 'Mailing list or forwarder', example: 'sales', target: '' },
  alias: { label: 'Alias', example: 'info', target: 'ann' },
  catchAll: { label: 'Catch-all', example: '', target: 'ann' },
  group: { label: 'Group', example: 'Sales', target: '' },
};

/** @type {Record<Scope['level'], (keyof KINDS)[]>} */
const ADDABLE = {
  provider: ['account'],
  account: ['domain', 'domainAlias'],
  domain: ['mailbox', 'alias', 'list', 'catchAll', 'group'],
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
  saved(await send('delete', '/api/v1/directory/scopes/{scope}', { scope: item.scope }));
  await removed();
}

/** @param {Scope} scope @param {() => unknown} added */
function addCard(scope, added) {
  const kind = select('kind', Object.fromEntries(ADDABLE[scope.level].map((each) => [each, KINDS[each].label])));
  const chosen = () => /** @type {keyof KINDS} */ (kind.value);
  const [name, target, password] = [input('name'), input('aliasOf'), input('password', { type: 'password', autocomplete: 'new-password' })];
  const [nameField, targetField, passwordField] = [field('Name', name), field('Leads to', target), field('Password', password, 'Optional; for this console')];
  const show = () => {
    name.required = !(nameField.hidden = !KINDS[chosen()].example);
    target.required = !(targetField.hidden = !KINDS[chosen()].target);
    passwordField.hidden = chosen() !== 'mailbox' || Boolean(me.expiresAt);
    name.placeholder = KINDS[chosen()].example;
    target.placeholder = KINDS[chosen()].target;
  };
  kind.onchange = show;
  show();
  const submit = async () => {
    const shown = (/** @type {HTMLInputElement} */ control) => (control.closest('[hidden]') ? undefined : control.value);
    saved(await add(scope, chosen(), shown(name)?.trim() ?? '*', shown(target), shown(password)));
    name.value = target.value = password.value = '';
    added();
  };
  const several = ADDABLE[scope.level].length > 1;
  return card(several ? `Add to ${scope.name}` : `Add ${scope.level === 'provider' ? 'an account' : 'a mailbox'}`, null,
    form(submit, h('div.fields', {}, several && field('Kind', kind), nameField, targetField, passwordField), buttons('Add')));
}

/** @param {Scope} scope @param {keyof KINDS} kind @param {string} name @param {string} [aliasOf] @param {string} [password] */
function add(scope, kind, name, aliasOf, password) {
  const domain = scope.level === 'group' ? scope.above.at(-1)?.name : scope.name;
  if (kind === 'account') return send('post', '/api/v1/directory/accounts', {}, { name });
  if (kind === 'group') return send('post', '/api/v1/directory/groups', {}, { name, domain: scope.name });
  if (scope.level === 'account') return send('post', '/api/v1/directory/domains', {}, { name, account: scope.scope, aliasOf });
  return send('post', '/api/v1/directory/mailboxes', {}, {
    address: name.includes('@') ? name : `${name}@${domain}`,
    type: kind === 'list' ? 'mailing_list' : undefined,
    group: scope.level === 'group' ? scope.scope : undefined,
    aliasOf,
    password,
  });
}
