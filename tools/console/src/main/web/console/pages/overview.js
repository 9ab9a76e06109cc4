import { get } from '../api.js';
import { count, h, when } from '../dom.js';
import { recentChanges } from '../history/changes.js';
import { hrefOf } from '../route.js';
import { badge, card, empty, loaded, rows, what } from '../widgets.js';
import { TONES, VERDICTS } from '../words.js';
import { health } from './nodes.js';

const DAY = 24 * 60 * 60 * 1000;
const FEWEST_DAYS = 14;
const SENDERS_SHOWN = 6;
/** Each verdict, with its field in the statistics. @type {[string, 'clean' | 'possibleSpam' | 'spam'][]} */
const COUNTED = [['clean', 'clean'], ['possible_spam', 'possibleSpam'], ['spam', 'spam']];

/** @param {Scope} scope */
export function overviewTab(scope) {
  const statistics = () => get('/api/v1/statistics', { scope: scope.scope });
  return [
    scope.level === 'provider' && health(),
    loaded(async () => {
      const { days, spamSenders } = await statistics();
      const shown = untilToday(days);
      return [
        today(scope, shown[shown.length - 1]),
        card('Mail by day', legend(), days.length > 0 ? chart(shown) : empty('No mail has been recorded in the last 30 days.')),
        corrections(days),
        h('div.halves', {},
          card('Top spam senders', null, spamSenders.length > 0 ? senders(scope, spamSenders) : empty('No spam in the last 30 days.')),
          card('Recent changes', h('a', { href: hrefOf('history', scope.scope) }, 'All changes'), recentChanges(scope))),
      ];
    }),
  ];
}

/** Every day from the first that had mail, or two weeks at the least. @param {Log['Day'][]} days */
function untilToday(days) {
  const since = days.length > 0 ? Math.floor((Date.now() - Date.parse(days[0].date)) / DAY) + 1 : 0;
  const length = Math.max(FEWEST_DAYS, since);
  return Array.from({ length }, (_, index) => {
    const date = new Date(Date.now() - (length - 1 - index) * DAY).toISOString().slice(0, 10);
    return days.find((day) => day.date === date) ?? { date, clean: 0, possibleSpam: 0, spam: 0, missedSpam: 0, falseAlarms: 0 };
  });
}

/** The API counts by days in UTC, which start at another hour for most readers. */
const dayStart = () => when(`${new Date().toISOString().slice(0, 10)}T00:00:00Z`);

/** @param {Scope} scope @param {Log['Day']} day */
const today = (scope, day) =>
  h('div.tiles', {}, COUNTED.map(([verdict, field]) =>
    h('a.tile', { href: hrefOf('messages', scope.scope, { verdict, since: `${day.date}T00:00:00Z` }) },
      h(`strong.${TONES[verdict]}-text`, {}, day[field].toLocaleString('en')),
      h('span', {}, `${VERDICTS[verdict]} today`))));

/** @param {Log['Day'][]} days */
function corrections(days) {
  const tile = (/** @type {'missedSpam' | 'falseAlarms'} */ field, /** @type {string} */ name, /** @type {string} */ meaning) =>
    h('div.tile', {}, h('strong', {}, days.reduce((sum, day) => sum + day[field], 0).toLocaleString('en')),
      h('span', {}, `${name} in 30 days`), h('small', {}, meaning));
  return h('div.tiles', {},
    tile('missedSpam', 'Missed spam', 'Let through, and reported as spam'), tile('falseAlarms', 'False alarms', 'Released, or reported as not spam'));
}

const legend = () => h('div.legend', {}, COUNTED.map(([verdict]) => h('span', {}, h(`i.${TONES[verdict]}-fill`), VERDICTS[verdict])));

/** @param {Log['Day'][]} days */
function chart(days) {
  const most = Math.max(...days.map((day) => day.clean + day.possibleSpam + day.spam));
  const step = 10 ** Math.max(0, Math.floor(Math.log10(most)) - 1) * 2;
  const top = Math.ceil(most / step) * step;
  const named = (/** @type {string} */ date) => new Date(date).toLocaleDateString(undefined, { month: 'short', day: 'numeric', timeZone: 'UTC' });
  const column = (/** @type {Log['Day']} */ day) => {
    const title = `${named(day.date)}: ${COUNTED.map(([verdict, field]) => `${day[field]} ${VERDICTS[verdict].toLowerCase()}`).join(', ')}`;
    return h('div.column', { role: 'img', title, 'aria-label': title },
      COUNTED.map(([verdict, field]) => h(`div.${TONES[verdict]}-fill`, { style: { height: `${(100 * day[field]) / top}%` } })));
  };
  return h('div.chart', {},
    h('div.heights', { 'aria-hidden': true }, [top, top / 2, 0].map((height) => h('span', {}, height.toLocaleString('en')))),
    h('div.columns', {}, days.map(column)),
    h('div.ticks', { 'aria-hidden': true }, h('span', {}, named(days[0].date)), h('span', {}, `Today, since ${dayStart()}`)));
}

/** @param {Scope} scope @param {Log['SpamSender'][]} all */
const senders = (scope, all) =>
  rows(all.slice(0, SENDERS_SHOWN).map((sender) => [
    what(h('a', { href: hrefOf('messages', scope.scope, { sender: sender.domain, verdict: 'spam' }) }, sender.domain)),
    badge(count(sender.count, 'message')),
  ]));
