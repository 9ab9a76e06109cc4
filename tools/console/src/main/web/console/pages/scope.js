import { capital, h } from '../dom.js';
import { historyTab } from '../history/changes.js';
import { listsTab } from '../lists/tab.js';
import { isOwner, mayAdminister, me } from '../me.js';
import { messagesTab } from '../messages/log.js';
import { quarantineTab } from '../quarantine/tab.js';
import { hrefOf } from '../route.js';
import { findScope, linkTo } from '../scope.js';
import { settingsTab } from '../settings/tab.js';
import { accessTab } from './access.js';
import { directoryTab } from './directory.js';
import { exceptionsTab } from './exceptions.js';
import { overviewTab } from './overview.js';
import { whyTab } from './why.js';

/** @typedef {[id: string, label: string | false, draw: (scope: Scope) => unknown]} Tab */

const CONTENTS = { provider: 'Accounts', account: 'Domains', domain: 'Mailboxes', group: 'Mailboxes', mailbox: '' };

/** @param {string} name @param {string} tab */
export async function scopePage(name, tab) {
  const scope = await findScope(name);
  const tabs = tabsOf(scope).filter(([, label]) => label);
  const [current, , draw] = tabs.find(([id]) => id === tab) ?? tabs[0];
  return [
    h('div', {},
      !isOwner() && h('nav.crumbs', { 'aria-label': 'Where this is' },
        scope.above.map((owner) => [linkTo(owner), h('span', { 'aria-hidden': true }, '›')]), h('span', {}, capital(scope.level))),
      h('h1', {}, scope.name)),
    h('nav.tabs', { 'aria-label': 'Sections' },
      tabs.map(([id, label]) => h('a', { href: hrefOf(id, scope.scope), 'aria-current': id === current ? 'page' : undefined }, label))),
    draw(scope),
  ];
}

/** A tab with no label is not offered. @param {Scope} scope @returns {Tab[]} */
function tabsOf(scope) {
  const owner = isOwner();
  const givesAccess = mayAdminister() && scope.level !== 'group' && scope.listed && (!me.expiresAt || scope.scope === me.scope);
  return [
    ['overview', !owner && 'Overview', overviewTab],
    ['messages', owner ? 'Mail' : 'Messages', messagesTab],
    ['quarantine', 'Quarantine', quarantineTab],
    ['lists', owner ? 'Senders' : 'Lists', listsTab],
    ['settings', owner ? 'Filter' : 'Settings', settingsTab],
    ['directory', CONTENTS[scope.level], directoryTab],
    ['exceptions', scope.level === 'domain' && 'Exceptions', exceptionsTab],
    ['why', !owner && 'Why?', whyTab],
    ['history', 'History', historyTab],
    ['access', givesAccess && 'Access', accessTab],
  ];
}
