import { torne } from '../api.js';
import { count, h } from '../dom.js';
import { saved } from '../live.js';
import { action, badge, card, form, input, loaded, select, what } from '../widgets.js';

/** A mailbox's SpamAssassin preferences. @param {import('../scope.js').Scope} scope @param {() => unknown} changed */
export function preferencesCard(scope, changed) {
  let open = false;
  return loaded(async (reload) => {
    const { body: options } = await torne('getSpamAssassinOptions', { email: scope.name });
    const update = async (/** @type {string[][]} */ pairs) => {
      for (const [preference, value] of pairs) saved(await torne('updateSpamAssassinOption', { email: scope.name, preference, value }));
      await Promise.all([reload(), changed()]);
    };
    const row = (/** @type {string} */ name) => {
      const value = options.preferences[name];
      const control = options.booleans[name] === '1' ? select(name, { 1: 'On', 0: 'Off' }, value) : input(name, { value });
      control.disabled = !scope.mayWrite || name in options.strict;
      control.ariaLabel = name;
      const origin = name in options.strict ? 'The same for everyone.' : name in options.own ? 'Set here.' : 'The default.';
      return h('li', {},
        what(h('code', {}, name), `${options.descriptions[name]} ${origin}`),
        scope.mayWrite && name in options.own && action('Reset', () => update([[name, 'default']]), `Reset ${name}`),
        h('div.value', {}, control));
    };
    const own = Object.keys(options.own).length;
    return card('SpamAssassin preferences', badge(own ? `${own} set here` : 'The defaults'),
      h('details', { open, ontoggle: (/** @type {any} */ event) => (open = event.target.open) },
        h('summary', {}, `Show all ${count(Object.keys(options.preferences).length, 'preference')}`),
        form((values) => update(Object.entries(values).filter(([name, value]) => value !== options.preferences[name])),
          h('ul.rows', {}, Object.keys(options.preferences).map(row)),
          scope.mayWrite && h('div.actions', {}, h('button.primary', {}, 'Save preferences')))));
  });
}
