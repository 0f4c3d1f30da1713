// ssim.js ORIGINAL VERSION...: prints each version's luma SSIM against a Lanczos resize of the
// original. libvips only decodes. The SSIM is the lower of the two common definitions: the paper's
// 11 by 11 Gaussian window, and a uniform 7 by 7 one.
const sharp = require('sharp');

const C1 = (0.01 * 255) ** 2;
const C2 = (0.03 * 255) ** 2;
const GAUSSIAN = Array.from({length: 11}, (_, i) => Math.exp(-((i - 5) ** 2) / (2 * 1.5 ** 2)));
const UNIFORM = Array(7).fill(1);

async function luma(file) {
  const {data, info} = await sharp(file).autoOrient().removeAlpha().toColourspace('srgb').raw()
    .toBuffer({resolveWithObject: true});
  const values = new Float32Array(info.width * info.height);
  for (let i = 0; i < values.length; i++) {
    values[i] = 0.299 * data[3 * i] + 0.587 * data[3 * i + 1] + 0.114 * data[3 * i + 2];
  }
  return {values, width: info.width, height: info.height};
}

// Filters every row and transposes, so that two calls filter both axes. Each of `taps` makes one
// output from the inputs that start at `first`.
function pass({values, width, height}, taps) {
  const out = new Float32Array(taps.length * height);
  const totals = taps.map(({weights}) => weights.reduce((a, b) => a + b));
  for (let row = 0; row < height; row++) {
    for (let to = 0; to < taps.length; to++) {
      const {first, weights} = taps[to];
      let sum = 0;
      for (let i = 0; i < weights.length; i++) sum += weights[i] * values[row * width + first + i];
      out[to * height + row] = sum / totals[to];
    }
  }
  return {values: out, width: height, height: taps.length};
}

function lanczosTaps(from, to) {
  const scale = from / to;
  const sinc = (x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
  return Array.from({length: to}, (_, i) => {
    const centre = (i + 0.5) * scale - 0.5;
    const first = Math.max(0, Math.ceil(centre - 3 * scale));
    const length = Math.min(from - 1, Math.floor(centre + 3 * scale)) - first + 1;
    const distances = Array.from({length}, (_, k) => (first + k - centre) / scale);
    return {first, weights: distances.map((x) => sinc(x) * sinc(x / 3))};
  });
}

function ssim(a, b, weights) {
  const slide = (length) => Array.from({length: length - weights.length + 1}, (_, first) => ({first, weights}));
  const mean = (values) => pass(pass({...a, values}, slide(a.width)), slide(a.height)).values;
  const [x, y] = [a.values, b.values];
  const [meanX, meanY] = [mean(x), mean(y)];
  const squares = mean(x.map((value, i) => value * value + y[i] * y[i]));
  const products = mean(x.map((value, i) => value * y[i]));
  let sum = 0;
  for (let i = 0; i < meanX.length; i++) {
    const both = meanX[i] * meanY[i];
    const each = meanX[i] ** 2 + meanY[i] ** 2;
    sum += ((2 * both + C1) * (2 * (products[i] - both) + C2)) / ((each + C1) * (squares[i] - each + C2));
  }
  return sum / meanX.length;
}

async function main([originalFile, ...versionFiles]) {
  const original = await luma(originalFile);
  for (const file of versionFiles) {
    const version = await luma(file);
    const narrowed = pass(original, lanczosTaps(original.width, version.width));
    const reference = pass(narrowed, lanczosTaps(original.height, version.height));
    // An eight-bit picture is what any other tool would compare with.
    reference.values = Float32Array.from(Uint8ClampedArray.from(reference.values));
    console.log(Math.min(ssim(reference, version, GAUSSIAN), ssim(reference, version, UNIFORM)));
  }
}

main(process.argv.slice(2));
