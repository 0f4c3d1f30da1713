// One URL's stored versions, side by side.

import { body, get, post } from './api.js';
import { bar, byId, bytes, element, percent } from './view.js';

// Types that cannot hold a script. SVG and HTML are never shown.
const SHOWABLE = /^(image\/(jpeg|png|gif|webp|avif|bmp)|video\/(mp4|webm))$/;
const MOST_PREVIEW_BYTES = 20 * 1024 * 1024;
let current = null;
let previews = [];

export async function inspect(target) {
  current = target;
  try {
    const { url, versions } = await get('resource', target);
    if (current !== target) return;
    versions.sort((a, b) => b.bytes - a.bytes);
    const original = versions.find((version) => version.key === 'original');
    byId('url').value = url;
    show(versions.length ? `${versions.length} stored for ${url}` : `Nothing is stored for ${url}`,
      versions.map((version) => card(target, version, versions[0], original)));
  } catch (failure) {
    show(failure.message, []);
  }
}

export async function purge() {
  try {
    const { purged } = await post('purge', current);
    show(purged ? 'Purged.' : 'It had already gone.', []);
  } catch (failure) {
    byId('resource-note').textContent = failure.message;
  }
}

function show(note, cards) {
  previews.forEach((address) => URL.revokeObjectURL(address));
  previews = [];
  byId('resource-note').textContent = note;
  byId('resource-note').hidden = false;
  byId('purge').hidden = cards.length === 0;
  byId('versions').replaceChildren(...cards);
}

function card(target, version, largest, original) {
  const facts = [
    version.width > 0 && `${version.width} × ${version.height}`,
    original && version !== original && `${percent(version.bytes, original.bytes)} of the original`,
  ];
  const figure = element('figure', '', preview(target, version),
    element('figcaption', '', element('span', '', version.label), element('b', '', bytes(version.bytes)),
      bar(version.bytes / largest.bytes),
      element('span', 'muted', facts.filter(Boolean).join(' · ') || version.type)));
  figure.title = version.key;
  return figure;
}

function preview(target, version) {
  const frame = element('div', 'preview muted', 'no preview');
  const type = version.type.split(';')[0].trim().toLowerCase();
  if (SHOWABLE.test(type) && version.bytes <= MOST_PREVIEW_BYTES) {
    frame.textContent = 'loading…';
    body({ ...target, version: version.id }).then((content) => {
      if (!frame.isConnected) return;
      const media = element(type.startsWith('image') ? 'img' : 'video');
      media.src = URL.createObjectURL(new Blob([content], { type }));
      Object.assign(media, { alt: version.label, controls: true });
      previews.push(media.src);
      frame.replaceChildren(media);
    }, (failure) => { frame.textContent = failure.message; });
  }
  return frame;
}
