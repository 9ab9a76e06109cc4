import { send } from '../api.js';
import { count, h } from '../dom.js';
import { action, input, select } from '../forms.js';
import { mayWrite } from '../me.js';
import { badge, card, rows, what } from '../widgets.js';
import { changedFields, tried } from './part.js';

/** A mailbox's SpamAssassin preferences. @param {SettingsPage} page @returns {Promise<Part>} */
export async function preferencesPart({ scope, save }) {
  const at = { scope: scope.scope };
  const { body: now, tag } = await send('get', '/api/v1/preferences/{scope}', at);
  /** @param {Record<string, string | undefined>} edit @returns {Draft} */
  const draftOf = (edit) => ({
    // The others change how mail is scanned, which no preview can replay.
    proposal: { requiredHits: edit.required_hits === '' ? 'default' : edit.required_hits },
    warnings: [Boolean(edit.required_hits) && Number(edit.required_hits) < 2 && 'Much ordinary mail would count as spam.'],
    ...tried((dryRun) => send('patch', '/api/v1/preferences/{scope}', { ...at, dryRun }, edit, tag)),
  });
  const row = (/** @type {Scanner['PreferenceDetail']} */ { name, value, description, flag, strict, own }) => {
    const control = flag ? select(name, { 1: 'On', 0: 'Off' }, value) : input(name, { value });
    Object.assign(control, { disabled: strict, ariaLabel: name });
    return [
      what(h('code', {}, name), `${description} ${strict ? 'The same for everyone.' : own ? 'Set here.' : 'The default.'}`),
      mayWrite() && own && action('Reset', () => save([draftOf({ [name]: 'default' })]), `Reset ${name}`),
      h('div.value', {}, control),
    ];
  };
  const own = now.details.filter((detail) => detail.own).length;
  return {
    card: card('SpamAssassin preferences', badge(own ? `${own} set here` : 'The defaults'),
      h('details', { open: own > 0 }, h('summary', {}, `Show all ${count(now.details.length, 'preference')}`), rows(now.details.map(row)))),
    draft(values) {
      const edit = changedFields(Object.fromEntries(now.details.map(({ name }) => [name, values[name]])), now);
      return edit && draftOf(edit);
    },
  };
}
