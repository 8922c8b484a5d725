// What one receiver hears: its spectrum now, and as a waterfall.

import { choices } from './controls.js';
import { showInterference } from './interference.js';
import { byId, clamp, prefixed, title } from './page.js';
import { plot } from './plot.js';

const ROWS = 100;

/** Evenly spaced colours from weak to strong. Brightness rises throughout. */
const RAMP = [[9, 12, 38], [40, 38, 120], [28, 110, 160], [40, 180, 150], [190, 225, 90], [255, 250, 200]];

export function spectrumPanel(model) {
  const listeners = [...model.relays, 'destination'].filter((node) => model.sees(node));
  byId('spectrum-panel').hidden = listeners.length === 0;
  if (listeners.length === 0) return () => {};
  let chosen = listeners.at(-1);
  const buttons = listeners.map((node) => ({
    value: node,
    title: title(node),
    textContent: title(node).replace(/[a-z ]/g, ''),
  }));
  const mark = choices(byId('listeners'), buttons, (node) => (chosen = node));
  const rate = model.link.sample_rate_hz;
  let range = [-70, -20];
  const draw = plot(
    byId('spectrum'),
    { x: { time: false, range: [-rate / 2, rate / 2] }, y: { range: () => range } },
    [{ format: (hertz) => (hertz === 0 ? '0' : prefixed(hertz, 'Hz')) }, {}],
    [{ ink: 'text', shaded: true, thickness: 0.1, fillTo: () => range[0] }],
  );
  return () => {
    mark(chosen);
    showInterference(model, chosen);
    const rows = model.history(chosen).map((s) => s.spectrum_db).filter((row) => row.length > 0).slice(-ROWS);
    if (rows.length === 0) return;
    // The extremes are left out, so that one odd bin does not rescale the picture.
    const levels = Float32Array.from(rows.flat()).sort();
    const [low, high] = [0.01, 0.995].map((share) => levels[Math.floor(share * levels.length)]);
    range = [10 * Math.floor(low / 10 - 0.2), 10 * Math.ceil(high / 10 + 0.2)];
    const newest = rows.at(-1);
    draw([newest.map((_, bin) => (bin / newest.length - 0.5) * rate), newest]);
    drawWaterfall(byId('waterfall'), rows.reverse(), low, Math.max(high, low + 20));
  };
}

function drawWaterfall(canvas, rows, low, high) {
  const bins = rows[0].length;
  const image = new ImageData(bins, ROWS);
  for (let pixel = 0; pixel < bins * ROWS; pixel++) {
    const level = rows[Math.floor(pixel / bins)]?.[pixel % bins] ?? low;
    const position = clamp((level - low) / (high - low), 0, 0.999) * (RAMP.length - 1);
    const stop = Math.floor(position);
    for (let part = 0; part < 3; part++) {
      const [from, to] = [RAMP[stop][part], RAMP[stop + 1][part]];
      image.data[4 * pixel + part] = from + (position - stop) * (to - from);
    }
    image.data[4 * pixel + 3] = 255;
  }
  Object.assign(canvas, { width: bins, height: ROWS }).getContext('2d').putImageData(image, 0, 0);
}
