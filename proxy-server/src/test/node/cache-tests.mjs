// Drives http-cache-tests for ConformanceTest. It prints the port of the suite's origin, reads the
// port of the cache in front of it, and prints the results as one line of JSON.
import { once } from 'node:events'
import http from 'node:http'
import { createRequire } from 'node:module'
import readline from 'node:readline'
import { getResults, runTests } from 'http-cache-tests/client/runner.mjs'
import handleConfig from 'http-cache-tests/server/handle-config.mjs'
import handleState from 'http-cache-tests/server/handle-state.mjs'
import handleTest from 'http-cache-tests/server/handle-test.mjs'
import suites from 'http-cache-tests/tests/index.mjs'

// The package logs warnings as it goes, which must not mix with the two lines of this script.
const print = console.log
console.log = console.error

// The package's own server listens on every interface, so its handlers are mounted on loopback here.
const handlers = { config: handleConfig, state: handleState, test: handleTest }
const origin = http.createServer((request, response) => {
  const [, name, ...rest] = request.url.split('?')[0].split('/')
  handlers[name](rest, request, response)
})
await once(origin.listen(0, '127.0.0.1'), 'listening')
print(origin.address().port)

const [port] = await once(readline.createInterface({ input: process.stdin }), 'line')
const fetch = createRequire(import.meta.resolve('http-cache-tests/cli.mjs'))('node-fetch')
await runTests(suites, fetch, false, `http://127.0.0.1:${port}`)

const results = getResults()
const tests = new Map(suites.flatMap(suite => suite.tests).map(test => [test.id, test]))

// As in the suite's own report, a test passes only if those that it builds on do.
function failure (id) {
  if (results[id] !== true) return String(results[id])
  const unmet = (tests.get(id).depends_on ?? []).find(failure)
  return unmet && `needs ${unmet}`
}

function summary (kind) {
  const ids = [...tests.values()]
    .filter(test => !test.browser_only && (test.kind ?? 'required') === kind)
    .map(test => test.id)
  return { total: ids.length, failures: Object.fromEntries(ids.filter(failure).map(id => [id, failure(id)])) }
}

print(JSON.stringify({ required: summary('required'), optimal: summary('optimal') }))
process.exit(0)
