import { upload } from '../api.js';
import { h } from '../dom.js';
import { field, select } from '../forms.js';
import { isOwner, mayWrite } from '../me.js';
import { addThisMailbox } from '../unlisted.js';
import { addCard } from './add.js';
import { appliedCard } from './applied.js';
import { importCard } from './import.js';
import { ownCard } from './own.js';

/** @param {Scope} scope */
export function listsTab(scope) {
  if (!scope.listed) return [addThisMailbox(scope), appliedCard(scope)];
  const refresh = () => Promise.all([own.reload(), applied.reload()]);
  const own = ownCard(scope, refresh);
  const applied = appliedCard(scope);
  const kind = select('kind', { '': 'Report them as problems', allow: 'Allow them', block: 'Block them' });
  const importing = importCard(
    (file, dryRun, progress) =>
      upload('/api/v1/lists/{scope}/import', { scope: scope.scope, dryRun, kind: /** @type {Kind} */ (kind.value) }, file, progress),
    ['entry', 'entries'], refresh,
    'A CSV file, one sender a line, a Postfix access map, or SpamAssassin’s user_prefs.',
    field('Lines that say neither allow nor block', kind));
  return [
    mayWrite() && addCard(scope, refresh),
    own,
    applied,
    mayWrite() && (isOwner() ? h('details', {}, h('summary', {}, 'Bring in a file'), importing) : importing),
  ];
}
