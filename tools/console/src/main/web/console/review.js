import { send } from './api.js';
import { count, h, when } from './dom.js';
import { failure } from './forms.js';
import { hush } from './live.js';
import { ask, badge, dotted, rows, what } from './widgets.js';
import { FATES, TONES, actionOf } from './words.js';

/** @param {string} scope @param {Proposal} change */
export const preview = async (scope, change) => (await send('post', '/api/v1/preview', {}, { scope, ...change })).body;

/** @param {Policies['Preview']} found */
export function previewInWords({ changed, examined }) {
  if (examined === 0) return 'There is no recent mail to try this on.';
  return `This would have moved ${changed > 0 ? changed.toLocaleString('en') : 'none'} of the last ${count(examined, 'message')}.`;
}

/**
 * Shows what a change would have done to recent mail, and asks. One that moves no mail and has no warning passes at once.
 *
 * @param {string} title @param {string} scope @param {Proposal} change @param {(string | false | undefined)[]} [warnings]
 * @returns {Promise<boolean>} whether to save it
 */
export async function review(title, scope, change, warnings = []) {
  hush();
  const notices = warnings.filter(Boolean).map((warning) => h('p.notice.warn', {}, warning));
  if (Object.values(change).every((part) => part === undefined)) return notices.length === 0 || ask(title, 'Save', notices);
  try {
    const found = await preview(scope, change);
    if (found.changed === 0 && notices.length === 0) return true;
    return await ask(title, 'Save', notices, h('p', {}, previewInWords(found), ' Mail that has already arrived stays where it is.'), moved(found));
  } catch (error) {
    return ask(title, 'Save', notices, h('p', {}, 'What this would do to recent mail cannot be shown:'), failure(error));
  }
}

/** @param {Policies['Preview']} found */
const moved = (found) =>
  found.changed > 0 &&
  h('div.scrolls', { tabIndex: 0, role: 'group', 'aria-label': 'Messages that would move' },
    rows(found.messages.map((message) => [
      what(message.subject ?? '(no subject)', dotted(message.sender, when(message.time))),
      h('div.move', {}, end(message.before), h('span', {}, '→'), end(message.after)),
    ])));

/** @param {Policies['PreviewDecision']} decision */
const end = ({ verdict, action, hold }) => (action ? badge(FATES[actionOf({ action, hold }).type], TONES[verdict]) : badge('Up to the filter'));
