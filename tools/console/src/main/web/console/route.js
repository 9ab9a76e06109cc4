/** A page's address is "#/PAGE/SUBJECT?FILTERS". @param {string} page @param {string} subject @param {Record<string, string>} [filters] */
export function hrefOf(page, subject, filters = {}) {
  const query = new URLSearchParams(Object.entries(filters).filter(([, value]) => value));
  return `#/${page}/${encodeURIComponent(subject)}${query.size > 0 ? `?${query}` : ''}`;
}

export function here() {
  const [address, query] = location.hash.split('?');
  const [, page = '', subject = ''] = address.split('/');
  return { page, subject: decodeURIComponent(subject), filters: Object.fromEntries(new URLSearchParams(query)) };
}

/** Keeps filters in the page's address, so that Back and a reload return to them. It draws nothing. @param {Record<string, string>} changed */
export function remember(changed) {
  const { page, subject, filters } = here();
  history.replaceState(null, '', hrefOf(page, subject, { ...filters, ...changed }));
}

export const redraw = () => window.dispatchEvent(new HashChangeEvent('hashchange'));

/** Draws the page anew even if it is the one that is shown. @param {string} href */
export function go(href) {
  if (location.hash === href) redraw();
  else location.hash = href;
}
