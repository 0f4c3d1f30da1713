// Building blocks. Strings only ever become text nodes, never markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter(Boolean));
  return node;
}

export function bar(share) {
  const filled = element('i');
  filled.style.width = `${100 * Math.min(1, share)}%`;
  return element('div', 'bar', filled);
}

export function bytes(amount) {
  const units = ['B', 'KB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, amount)) / 10));
  const scaled = amount / 1024 ** power;
  return `${Number(scaled.toFixed(scaled < 100 ? 1 : 0))} ${units[power]}`;
}

export const count = (number) => number.toLocaleString();
export const percent = (part, whole) => `${whole ? Math.round((100 * part) / whole) : 0}%`;
export const clock = (millis) => new Date(millis).toLocaleTimeString([], { hourCycle: 'h23' });
