// The URL holds all of a page's state, and its parameters are those of the API.
import {h} from './dom.js';

export const parameter = name => new URLSearchParams(location.search).get(name);

function withParameters(path, parameters) {
  const query = String(new URLSearchParams(Object.entries(parameters).filter(([, value]) => value != null && value !== '')));
  return query ? `${path}?${query}` : path;
}

/** The URL of a page or an API path, in this page's namespace unless another is given. */
export const href = (path, parameters) => withParameters(path, {namespace: parameter('namespace'), ...parameters});

export const link = (path, parameters, ...content) => h('a', {href: href(path, parameters)}, content);

/** Changes some parameters of this page and shows the result, without a reload. */
export function change(parameters) {
  const merged = {...Object.fromEntries(new URLSearchParams(location.search)), ...parameters};
  const samePeriod = !('to' in parameters || 'hours' in parameters);
  history.replaceState(null, '', withParameters(location.pathname, merged) + (samePeriod ? location.hash : ''));
  dispatchEvent(new Event('address'));
}

let apiPath = null;

/** The URL of the page's own data. */
export function dataUrl(path) {
  apiPath = `api/${path}`;
  return apiPath + location.search;
}

/** The URL of one of its tables, whole and as CSV. */
export const csvUrl = table => withParameters(apiPath, {...Object.fromEntries(new URLSearchParams(location.search)), csv: table});

export async function fetchText(url) {
  const response = await fetch(url);
  const text = await response.text();
  if (!response.ok) throw Object.assign(new Error(JSON.parse(text).error), {status: response.status});
  return text;
}
