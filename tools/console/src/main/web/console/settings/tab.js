import { h } from '../dom.js';
import { isOwner } from '../me.js';
import { addThisMailbox } from '../pages/directory.js';
import { discardCard } from './discard.js';
import { handlingCard } from './handling.js';
import { preferencesCard } from './preferences.js';
import { strictnessCard } from './strictness.js';

/** @param {Scope} scope */
export function settingsTab(scope) {
  if (!scope.listed) return addThisMailbox(scope);
  const strictness = strictnessCard(scope);
  const more = [discardCard(scope), scope.level === 'mailbox' && preferencesCard(scope, strictness.reload)];
  return [
    strictness,
    ['domain', 'mailbox'].includes(scope.level) && handlingCard(scope),
    isOwner() ? h('details', {}, h('summary', {}, 'Settings for experts'), h('div.stack', {}, more)) : more,
  ];
}
