// Resizes the named files to WebP 75 at 1080 wide, on one thread, once for each line of input.
// Answers each line with the bytes made and the CPU seconds used.
const fs = require('node:fs');
const readline = require('node:readline');
const sharp = require('sharp');

sharp.concurrency(1);
sharp.cache(false);

async function main() {
  const files = process.argv.slice(2).map((name) => fs.readFileSync(name));
  for await (const _ of readline.createInterface({input: process.stdin})) {
    const start = process.cpuUsage();
    let bytes = 0;
    for (const file of files) {
      bytes += (await sharp(file).resize({width: 1080}).webp({quality: 75, effort: 2}).toBuffer()).length;
    }
    const {user, system} = process.cpuUsage(start);
    console.log(bytes, (user + system) / 1e6);
  }
}

main();
