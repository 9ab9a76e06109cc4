import { send } from './api.js';
import { h } from './dom.js';
import { action } from './forms.js';
import { saved } from './live.js';
import { mayAdminister } from './me.js';
import { redraw } from './route.js';
import { ask, card } from './widgets.js';

/** In place of the settings or lists of an address that its domain does not list. @param {Scope} scope */
export function addThisMailbox(scope) {
  const add = async () => {
    const effect = h('p', {}, 'It then no longer follows a catch-all. Its own log starts empty: earlier mail stays in that of the domain.');
    if (!(await ask(`Add the mailbox ${scope.name}?`, 'Add', effect))) return;
    await saved(await send('post', '/api/v1/directory/mailboxes', {}, { address: scope.name }));
    redraw();
  };
  return card('Not in the directory', null,
    h('p', {}, `Mail to ${scope.name} gets the policy of the catch-all if there is one, and otherwise that of the domain.`),
    mayAdminister() && h('div.actions', {}, action('Add this mailbox', add)));
}
