// Calls to the admin API. The token lasts as long as the tab.

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export function useToken(token) {
  sessionStorage.setItem('token', token);
}

async function call(route, options = {}) {
  const token = sessionStorage.getItem('token');
  const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(`api/${route}`, { ...options, headers });
  if (!response.ok) throw new Refusal(response.status, (await response.json()).error);
  return response;
}

export async function get(route, parameters = {}) {
  return (await call(`${route}?${new URLSearchParams(parameters)}`)).json();
}

export async function post(route, order) {
  const headers = { 'Content-Type': 'application/json' };
  return (await call(route, { method: 'POST', headers, body: JSON.stringify(order) })).json();
}

export async function body(parameters) {
  return (await call(`body?${new URLSearchParams(parameters)}`)).blob();
}
