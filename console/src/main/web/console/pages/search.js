import { h } from '../dom.js';
import { hrefOf, itemsOf } from '../scope.js';
import { paged } from '../widgets.js';
import { itemRow } from './directory.js';

/** @param {import('../main.js').Key} key @param {string} text */
export function searchPage(key, text) {
  return [
    h('h1', {}, `Results for “${text}”`),
    h('section.card', {},
      paged((after) => itemsOf(key.scope, text, after), itemRow, () => 'No account, domain, group or mailbox matches that.'),
      /^[^@\s]+@[^@\s]+\.[^@\s]+$/.test(text) && h('a', { href: hrefOf(`mailbox:${text}`) }, `Open ${text} as an address`)),
  ];
}
