import { action } from '../forms.js';
import { isOwner, mayWrite } from '../me.js';
import { phrase } from '../scope.js';
import { badge } from '../widgets.js';

export const DELETES = 'Mail is then deleted at once, even when it was not spam, and its sender is not told. '
  + 'It can be released only while the quarantine keeps deleted spam.';

/**
 * Where a card's values come from, with the button that drops the scope's own.
 *
 * @param {SettingsPage} page @param {string} subject @param {string | undefined} from @param {Draft | false} inheriting
 */
export function origin({ scope, save }, subject, from, inheriting) {
  if (from !== scope.scope) return badge(from ? `From ${phrase(from)}` : 'The default');
  const label = isOwner() || scope.level === 'provider' ? 'Back to the default' : 'Inherit again';
  return [badge('Set here'), mayWrite() && inheriting && action(label, () => save([inheriting]), `${label}: ${subject}`)];
}

/** The fields that differ from what was shown, or nothing. @template {object} T @param {T} typed @param {object} shown @returns {Partial<T> | undefined} */
export function changedFields(typed, shown) {
  const was = new Map(Object.entries(shown));
  const text = (/** @type {unknown} */ value) => JSON.stringify(value ?? '');
  const changed = Object.entries(typed).filter(([name, value]) => value !== undefined && text(value) !== text(was.get(name)));
  return changed.length > 0 ? /** @type {Partial<T>} */ (Object.fromEntries(changed)) : undefined;
}

/** @param {(dryRun: boolean) => Promise<Answer>} write */
export const tried = (write) => ({ trial: () => write(true), write: () => write(false) });

/** Null for an empty control. @param {string} text */
export const numberOf = (text) => (text === '' ? null : Number(text));
