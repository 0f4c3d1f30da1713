// Wires the page's controls, and refreshes it while it is visible.

import { get, Refusal, useToken } from './api.js';
import { showRequests, showRequestsNote } from './requests.js';
import { inspect, purge } from './resource.js';
import { showStatus } from './status.js';
import { byId } from './view.js';

const REFRESH_MILLIS = 2000;

async function refresh() {
  try {
    showStatus(await get('status'));
    byId('trouble').hidden = true;
    showRequests(await get('requests'));
    byId('sign-in').hidden = true;
  } catch (failure) {
    if (failure instanceof Refusal) {
      byId('sign-in').hidden = failure.status !== 401;
      showRequestsNote(failure.status === 401
        ? 'Requests and stored versions need the right token.'
        : `Not shown: ${failure.message}.`);
    } else {
      byId('trouble').textContent = 'Whittle does not answer, so these figures are old.';
      byId('trouble').hidden = false;
    }
  }
}

function onSubmit(id, action) {
  byId(id).addEventListener('submit', (event) => {
    event.preventDefault();
    action();
  });
}

async function keepFresh() {
  if (!document.hidden) await refresh();
  setTimeout(keepFresh, REFRESH_MILLIS);
}

onSubmit('lookup', () => inspect({ url: byId('url').value }));
onSubmit('sign-in', () => {
  useToken(byId('token').value);
  refresh();
});
byId('purge').addEventListener('click', () => purge().then(refresh));
keepFresh();
