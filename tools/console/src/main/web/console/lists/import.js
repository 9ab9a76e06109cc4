import { Refused } from '../api.js';
import { count, fill, h } from '../dom.js';
import { failure, field } from '../forms.js';
import { hush, saved } from '../live.js';
import { badge, card, rows, what } from '../widgets.js';

const LINES_SHOWN = 50;

/**
 * Tries a file first, shows what it would do, and imports it only when asked.
 *
 * @param {(file: Blob, dryRun: boolean, progress: (part: number) => void) => Promise<Answer<Lists['ImportResult']>>} load
 * @param {[string, string]} noun what the file holds, in the singular and the plural
 * @param {() => unknown} imported
 * @param {string} hint
 * @param {Element} [option] a field that changes how the file is read
 */
export function importCard(load, noun, imported, hint, option) {
  const status = h('div.stack', { role: 'status' });
  const picker = h('input', { type: 'file' });
  const run = async (/** @type {string} */ doing, /** @type {boolean} */ dryRun) => {
    const file = picker.files?.[0];
    if (!file) return undefined;
    const bar = h('progress', { max: 1, value: 0, 'aria-label': doing });
    hush();
    fill(status, h('p.soft', {}, doing), bar);
    controls.disabled = true;
    try {
      // Once the file is up, the bar runs free while the server works.
      return await load(file, dryRun, (part) => (part < 1 ? (bar.value = part) : bar.removeAttribute('value')));
    } catch (error) {
      fill(status, failure(error), error instanceof Refused && lines(error.body.problems, 'bad'));
      return undefined;
    } finally {
      controls.disabled = false;
    }
  };
  const apply = async () => {
    const done = await run('Importing…', false);
    if (!done) return;
    fill(status, h('p.notice.good', {}, `Imported: ${tally(done.body, noun)}.`));
    picker.value = '';
    imported();
    await saved(done);
    imported();
  };
  const tryFirst = async () => {
    const tried = await run('Checking the file…', true);
    if (!tried) return;
    const changes = tried.body.added + tried.body.updated;
    fill(status, h('p.notice', {}, `Nothing has changed yet. The file has ${tally(tried.body, noun)}.`),
      tried.body.warnings.length > 0 && [h('p.notice.warn', {}, 'These lines are loaded, but may not do what you expect:'), lines(tried.body.warnings, 'warn')],
      tried.body.skipped.length > 0 && [h('p', {}, 'These lines have no place here, and are left out:'), lines(tried.body.skipped, 'plain')],
      tried.body.warnings.length > 0 && [h('p', {}, 'Check these lines, which do not do quite what they did before:'), lines(tried.body.warnings, 'plain')],
      changes > 0 && h('div.actions', {}, h('button.primary', { onclick: apply }, `Import ${count(changes, ...noun)}`)));
  };
  const controls = h('fieldset', { onchange: tryFirst }, h('div.fields', {}, field('File', picker), option));
  return card('Import', null, h('p.soft', {}, hint), controls, status);
}

/** @param {Lists['ImportResult']} counts @param {[string, string]} noun */
const tally = (counts, [one, many]) => `${count(counts.added, `new ${one}`, `new ${many}`)}, ${counts.updated} changed and ${counts.unchanged} unchanged`;

/** @param {{line?: number, message: string}[] | undefined} found @param {string} tone */
const lines = (found, tone) => found && rows(found.slice(0, LINES_SHOWN).map(({ line, message }) => [badge(`Line ${line}`, tone), what(message)]));
