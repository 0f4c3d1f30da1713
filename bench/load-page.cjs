// Loads one page in a fresh Chromium that can reach loopback alone, and prints the milliseconds
// until its load event. Fails if a picture is broken.
const { chromium } = require('../proxy-server/src/test/node/node_modules/playwright-core')

const [executablePath, url, port, route, userAgent] = process.argv.slice(2)
const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--disable-quic']
if (route === 'proxy') args.push(`--proxy-server=127.0.0.1:${port}`, '--proxy-bypass-list=<-loopback>')

async function main () {
  const browser = await chromium.launch({ executablePath, args })
  try {
    const page = await browser.newPage({ userAgent, viewport: { width: 412, height: 915 } })
    // The first page of a browser also pays for starting its processes and loading its fonts.
    await page.goto('data:text/html,<pre>warm</pre>')
    await page.goto(url, { timeout: 120000 })
    const [milliseconds, broken] = await page.evaluate(() => [
      performance.getEntriesByType('navigation')[0].loadEventStart,
      [...document.images].filter(image => !image.naturalWidth).length
    ])
    if (broken) throw new Error(`${broken} pictures are broken`)
    console.log(milliseconds)
  } finally {
    await browser.close()
  }
}

main()
