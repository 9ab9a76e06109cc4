import { torne } from '../api.js';
import { count, h } from '../dom.js';
import { action, buttons, form, input, select } from '../forms.js';
import { saved } from '../live.js';
import { mayWrite } from '../me.js';
import { review } from '../review.js';
import { badge, card, loaded, rows, what } from '../widgets.js';

/** @typedef {Record<'preferences' | 'own' | 'booleans' | 'strict' | 'descriptions', Record<string, string>>} Options */

/** @param {Scope} scope */
export async function optionsOf(scope) {
  /** @type {Answer<Options>} */
  const { body } = await torne('getSpamAssassinOptions', { email: scope.name });
  return body;
}

/** @param {Scope} scope @param {string} preference @param {string} value */
export const setPreference = (scope, preference, value) => torne('updateSpamAssassinOption', { email: scope.name, preference, value });

/** A mailbox's SpamAssassin preferences. @param {Scope} scope @param {() => unknown} changed */
export function preferencesCard(scope, changed) {
  let open = false;
  return loaded(async (reload) => {
    const options = await optionsOf(scope);
    const update = async (/** @type {string[][]} */ pairs) => {
      // The others change how mail is scanned, which no preview can replay.
      const requiredHits = Object.fromEntries(pairs).required_hits;
      const low = Number(requiredHits) < 2 && 'Much ordinary mail would count as spam.';
      if (requiredHits !== undefined && !(await review('Change required_hits?', scope.scope, { requiredHits }, [low]))) return;
      for (const [preference, value] of pairs) saved(await setPreference(scope, preference, value));
      await Promise.all([reload(), changed()]);
    };
    const row = (/** @type {string} */ name) => {
      const value = options.preferences[name];
      const control = options.booleans[name] === '1' ? select(name, { 1: 'On', 0: 'Off' }, value) : input(name, { value });
      control.disabled = !mayWrite() || name in options.strict;
      control.ariaLabel = name;
      const origin = name in options.strict ? 'The same for everyone.' : name in options.own ? 'Set here.' : 'The default.';
      return [
        what(h('code', {}, name), `${options.descriptions[name]} ${origin}`),
        mayWrite() && name in options.own && action('Reset', () => update([[name, 'default']]), `Reset ${name}`),
        h('div.value', {}, control),
      ];
    };
    const own = Object.keys(options.own).length;
    const all = h('details', { open },
      h('summary', {}, `Show all ${count(Object.keys(options.preferences).length, 'preference')}`),
      form((values) => update(Object.entries(values).filter(([name, value]) => value !== options.preferences[name])),
        rows(Object.keys(options.preferences).map(row)),
        mayWrite() && buttons('Save preferences')));
    all.ontoggle = () => (open = all.open);
    return card('SpamAssassin preferences', badge(own ? `${own} set here` : 'The defaults'), all);
  });
}
