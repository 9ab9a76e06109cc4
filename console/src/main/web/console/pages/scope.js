import { h } from '../dom.js';
import { listsTab } from '../lists/entries.js';
import { findScope, hrefOf, linkTo } from '../scope.js';
import { handlingCard } from '../settings/handling.js';
import { preferencesCard } from '../settings/preferences.js';
import { toleranceCard } from '../settings/tolerance.js';
import { addThisMailbox, directoryTab } from './directory.js';
import { historyTab } from './history.js';
import { whyTab } from './why.js';

/** @typedef {import('../scope.js').Scope} Scope */

const CONTENTS = { provider: 'Accounts', account: 'Domains', domain: 'Mailboxes', group: 'Mailboxes', mailbox: '' };

/** @param {import('../main.js').Key} key @param {string} name @param {string} tab */
export async function scopePage(key, name, tab) {
  const scope = await findScope(name, key);
  /** @type {[string, string, (scope: Scope) => unknown][]} */
  const all = [
    ['settings', 'Settings', settingsTab],
    ['lists', 'Lists', listsTab],
    ['directory', CONTENTS[scope.level], directoryTab],
    ['why', 'Why?', whyTab],
    ['history', 'History', historyTab],
  ];
  const tabs = all.filter(([, label]) => label);
  const current = tabs.find(([id]) => id === tab) ?? tabs[0];
  const level = scope.level[0].toUpperCase() + scope.level.slice(1);
  return [
    h('div', {},
      h('nav.crumbs', { 'aria-label': 'Where this is' }, scope.above.map((owner) => [linkTo(owner), h('span', { 'aria-hidden': true }, '›')]), h('span', {}, level)),
      h('h1', {}, scope.name)),
    h('nav.tabs', { 'aria-label': 'Sections' },
      tabs.map(([id, label]) => h('a', { href: hrefOf(scope.scope, id), 'aria-current': id === current[0] ? 'page' : undefined }, label))),
    current[2](scope),
  ];
}

/** @param {Scope} scope */
function settingsTab(scope) {
  if (!scope.listed) return addThisMailbox(scope);
  const tolerance = toleranceCard(scope);
  return [
    tolerance,
    ['domain', 'mailbox'].includes(scope.level) && handlingCard(scope),
    scope.level === 'mailbox' && preferencesCard(scope, tolerance.reload),
  ];
}
