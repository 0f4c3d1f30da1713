// The tiles, the chart of outcomes, and the shares of the cache and of the plan.

import { bar, byId, bytes, clock, count, element, percent } from './view.js';

const MOST_SHARES = 6;
const FEWEST_STEPS = 20;
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const requestsIn = (tally) => sum(Object.values(tally.requests));

export function showStatus({ total, timeline, step_seconds: stepSeconds, cache, queue, plan }) {
  const started = new Date(total.epoch_millis);
  byId('since').textContent =
    `since ${started.toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' })}`;
  showTiles(total, cache, queue);
  showChart(timeline, stepSeconds, total.epoch_millis);
  showShares('shares', cache.versions, 'Nothing is stored yet.');
  showShares('plan', plan?.versions ?? [], 'No versions are planned yet.');
  byId('plan-note').textContent = plan ? `made at ${clock(plan.epoch_millis)}` : '';
}

function showTiles(total, cache, queue) {
  const unadapted = total.sent_bytes + total.saved_bytes;
  const { 'exact-hit': exact, 'meta-hit': meta, 'transcode-hit': derived } = total.requests;
  const requests = requestsIn(total);
  tile('saved', bytes(total.saved_bytes),
    `${percent(total.saved_bytes, unadapted)} of ${bytes(unadapted)}`);
  tile('hits', percent(exact + meta + derived, requests), `of ${count(requests)} requests`);
  tile('cache', bytes(cache.bytes), `of ${bytes(cache.capacity_bytes)}, policy ${cache.policy}`);
  tile('queue', count(queue.waiting), `waiting, ${count(queue.running)} running`);
}

function tile(id, figure, note) {
  byId(id).textContent = figure;
  byId(`${id}-note`).textContent = note;
}

function showChart(timeline, stepSeconds, startMillis) {
  const running = timeline.filter((step) => step.epoch_millis + 1000 * stepSeconds > startMillis);
  const steps = timeline.slice(-Math.max(FEWEST_STEPS, running.length));
  const peak = Math.max(...steps.map(requestsIn));
  byId('chart').replaceChildren(...steps.map((step) => column(step, Math.max(1, peak))));
  byId('chart-note').textContent = `peak ${count(peak)} in ${stepSeconds} s`;
  byId('chart-start').textContent = `${Math.round((steps.length * stepSeconds) / 60)} min ago`;
  byId('legend').replaceChildren(...Object.keys(steps[0].requests).map((outcome) => {
    const requests = sum(steps.map((step) => step.requests[outcome]));
    return element('span', `outcome ${outcome}`, `${outcome} `, element('b', '', count(requests)));
  }));
}

function column(step, peak) {
  const present = Object.entries(step.requests).filter(([, requests]) => requests > 0);
  const node = element('div', '', ...present.map(([outcome, requests]) => {
    const piece = element('i', outcome);
    piece.style.height = `${(100 * requests) / peak}%`;
    return piece;
  }));
  node.title = [clock(step.epoch_millis), ...present.map((pair) => pair.join(': '))].join('\n');
  return node;
}

function showShares(id, versions, whenEmpty) {
  const shares = versions.filter((share) => share.count > 0).sort((a, b) => b.bytes - a.bytes);
  const whole = sum(shares.map((share) => share.bytes));
  if (shares.length > MOST_SHARES) {
    const rest = shares.splice(MOST_SHARES - 1);
    shares.push({
      key: `${rest.length} others`,
      count: sum(rest.map((share) => share.count)),
      bytes: sum(rest.map((share) => share.bytes)),
    });
  }
  const rows = shares.map((share) => {
    const row = element('div', 'share', element('span', '', share.key),
      element('b', '', bytes(share.bytes)), bar(share.bytes / whole));
    row.title = `${share.key}: ${count(share.count)}`;
    return row;
  });
  byId(id).replaceChildren(...(rows.length ? rows : [element('p', 'muted', whenEmpty)]));
}
