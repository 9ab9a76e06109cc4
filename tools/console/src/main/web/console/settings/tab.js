import { get } from '../api.js';
import { h } from '../dom.js';
import { buttons, form } from '../forms.js';
import { saved } from '../live.js';
import { isOwner, mayWrite } from '../me.js';
import { offerRelease } from '../quarantine/now-clean.js';
import { review } from '../review.js';
import { addThisMailbox } from '../unlisted.js';
import { loaded } from '../widgets.js';
import { attachmentsPart } from './attachments.js';
import { discardPart } from './discard.js';
import { handlingPart } from './handling.js';
import { preferencesPart } from './preferences.js';
import { quarantinePart } from './quarantine.js';
import { strictnessPart } from './strictness.js';

/** All of a scope's settings, in one form with one Save. @param {Scope} scope */
export function settingsTab(scope) {
  if (!scope.listed) return addThisMailbox(scope);
  let detailsOpen = false;
  return loaded(async (reload) => {
    const inForce = await get('/api/v1/effective/{scope}/settings', { scope: scope.scope });
    const save = (/** @type {Draft[]} */ drafts) => saveAll(scope, drafts, reload);
    /** @type {SettingsPage} */
    const page = { scope, inForce, save };
    const hasHandling = ['domain', 'mailbox'].includes(scope.level);
    const [basic, expert] = await Promise.all([
      [strictnessPart, hasHandling && handlingPart, quarantinePart],
      [discardPart, attachmentsPart, scope.level === 'mailbox' && preferencesPart],
    ].map((makers) => Promise.all(makers.flatMap((make) => (make ? [make(page)] : [])))));
    const cards = (/** @type {Part[]} */ parts) => parts.map((part) => part.card);
    const more = h('details', { open: detailsOpen }, h('summary', {}, 'Settings for experts'), h('div.stack', {}, isOwner() && cards(expert)));
    more.ontoggle = () => (detailsOpen = more.open);
    return form((values) => save([...basic, ...expert].flatMap((part) => part.draft(values) ?? [])),
      h('fieldset', { disabled: !mayWrite() }, cards(basic), isOwner() ? more : cards(expert)),
      mayWrite() && h('div.save-bar', {}, buttons('Save')));
  });
}

/**
 * Each part is a change of its own, in its own service. All are tried first, so that an invalid one saves nothing.
 *
 * @param {Scope} scope @param {Draft[]} drafts @param {() => Promise<void>} reload
 */
async function saveAll(scope, drafts, reload) {
  if (drafts.length === 0) throw new Error('Nothing has been changed.');
  for (const draft of drafts) await draft.trial?.();
  const proposal = Object.assign({}, ...drafts.map((draft) => draft.proposal));
  if (!(await review('Save these settings?', scope.scope, proposal, drafts.flatMap((draft) => draft.warnings ?? [])))) return;
  const writes = [];
  for (const draft of drafts) {
    writes.push(await draft.write().catch((error) => {
      throw writes.length > 0 ? new Error(`Only the first part was saved. ${error.message}`) : error;
    }));
  }
  await Promise.all(writes.map((write) => saved(write)));
  offerRelease(scope.scope, ...writes);
  await reload();
}
