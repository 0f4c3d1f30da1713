// The list of recent requests.

import { inspect } from './resource.js';
import { byId, bytes, clock, element, percent } from './view.js';

const MOST_ROWS = 50;
let shown = '';

export function showRequests(requests) {
  const latest = requests.slice(0, MOST_ROWS);
  // An unchanged list keeps its focus and its selected text.
  if (JSON.stringify(latest) === shown) return;
  shown = JSON.stringify(latest);
  byId('requests').replaceChildren(...latest.map(row));
  if (!latest.length) showRequestsNote('No requests yet.');
}

export function showRequestsNote(note) {
  shown = '';
  byId('requests').replaceChildren(element('p', 'muted', note));
}

function row(request) {
  const { sent_bytes: sent, saved_bytes: saved } = request;
  const origin = `${request.method} ${request.status} · ${request.client} · ${request.user_agent ?? ''}`;
  return element('div', 'request',
    element('div', 'target', link(request), element('span', 'muted', origin)),
    element('span', '', element('span', `outcome ${request.outcome}`, request.outcome), reason(request)),
    element('span', 'size', saved > 0 && element('b', '', `−${percent(saved, saved + sent)} `), bytes(sent)),
    element('span', 'muted', `${request.profile} · ${request.version}`),
    element('time', '', clock(request.epoch_millis)));
}

function link(request) {
  if (!/^https?:\/\//.test(request.url)) return element('span', '', request.url);
  const button = element('button', '', request.url);
  button.title = request.url;
  button.addEventListener('click', () => {
    // A URL whose query is hidden can only be named by its id.
    inspect(request.url.endsWith('?') ? { id: request.id } : { url: request.url });
    byId('inspector').scrollIntoView({ behavior: 'smooth', block: 'nearest' });
  });
  return button;
}

function reason(request) {
  if (!request.reason) return null;
  const node = element('span', 'reason', request.reason);
  node.title = request.meaning;
  return node;
}
