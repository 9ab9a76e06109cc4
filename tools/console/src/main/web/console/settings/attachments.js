import { send } from '../api.js';
import { h } from '../dom.js';
import { action, field } from '../forms.js';
import { mayAdminister } from '../me.js';
import { card } from '../widgets.js';
import { origin, tried } from './part.js';

/** What Windows runs or mounts when it is opened. */
const USUAL = 'bat, chm, cmd, com, cpl, exe, hta, img, iso, jar, js, jse, lnk, msi, pif, ps1, reg, scr, vbe, vbs, wsf, application/x-msdownload';

/** The attachment rules, which only an admin changes. @param {SettingsPage} page @returns {Promise<Part>} */
export async function attachmentsPart(page) {
  const at = { scope: page.scope.scope };
  const { body: own, tag } = await send('get', '/api/v1/attachment-rules/{scope}', at);
  const now = own.own ? { ...own, from: at.scope } : page.inForce.attachments;
  const shown = now?.block?.join(', ') ?? '';
  const typed = h('textarea', { name: 'block', rows: 3, value: shown, placeholder: 'None', autocapitalize: 'off', spellcheck: false });
  const addUsual = async () => (typed.value = [...new Set(`${typed.value} ${USUAL}`.match(/[^\s,]+/g))].join(', '));
  return {
    card: card('Forbidden attachments',
      origin(page, 'forbidden attachments', now?.from, mayAdminister() && {
        proposal: {},
        warnings: ['These attachments are then no longer forbidden, unless rules from further up say so.'],
        write: () => send('delete', '/api/v1/attachment-rules/{scope}', at, undefined, tag),
      }),
      mayAdminister()
        ? [field('Extensions and media types', typed, 'Names inside a zip count too'), h('div', {}, action('Add the usual set', addUsual))]
        : h('p', {}, shown || 'None', h('small', {}, '. Only an admin can change this.'))),
    draft: ({ block = shown }) => (block.trim() === shown ? undefined : {
      proposal: {},
      warnings: [block.trim()
        ? 'Mail with such an attachment is then held, even from an allowed sender. This cannot be tried on recent mail first.'
        : 'No attachment is then forbidden here, whatever the rules further up say.'],
      ...tried((dryRun) => send('put', '/api/v1/attachment-rules/{scope}', { ...at, dryRun }, { block: [block] }, tag)),
    }),
  };
}
