// A card for each relay: what is measured of it, and its controls.

import { slider, toggle } from './controls.js';
import { heardIn } from './model.js';
import { byId, colour, dot, font, line, number, prefixed, rem, surface, title } from './page.js';

const steps = (low, high, step) =>
  Array.from({ length: (high - low) / step + 1 }, (_, n) => low + n * step);

const SNR_STEPS = steps(-10, 40, 0.5);
const PPM_STEPS = steps(-40, 40, 0.5);

/** From within a cyclic prefix to several frames. */
const SKEW_STEPS = [0, ...[1e-6, 1e-5, 1e-4, 1e-3].flatMap((d) => [1, 2, 3, 5, 7].map((n) => n * d)), 0.01, 0.02];

const decibels = (value) => number(value, 1, ' dB');

export function relayPanels(model) {
  const isShown = (relay) => ['destination', 'emulator', relay].some((program) => model.sees(program));
  const cards = model.relays.filter(isShown).map((relay) => card(model, relay));
  return () => cards.forEach((update) => update());
}

function card(model, relay) {
  const root = byId('relay-card').content.firstElementChild.cloneNode(true);
  const part = (selector) => root.querySelector(selector);
  root.id = relay;
  root.style.setProperty('--own', `var(--${relay})`);
  part('.name').textContent = title(relay);
  part('figure').hidden = !model.sees('destination');
  part('dl').hidden = model.served_by === 'emulator';
  const measuredBy = { '.delay': 'destination', '.offset': 'destination', '.source-offset': relay, '.forwards': relay };
  for (const [readout, program] of Object.entries(measuredBy)) {
    part(readout).hidden = part(readout).previousElementSibling.hidden = !model.sees(program);
  }
  const offer = (holder, make, list) =>
    list
      .filter(([key]) => key in model.controls)
      .map((terms) => make(...terms))
      .map((control) => (part(holder).append(control.root), control));
  const controls = [
    ...offer('.switches', toggle, [
      [`relay.${relay}.precorrect`, 'Pre-correct carrier'],
      [`relay.${relay}.enabled`, 'On'],
    ]),
    ...offer('.sliders', slider, [
      [`channel.source-${relay}.snr`, 'SNR in', 'Mean SNR from the source', SNR_STEPS, decibels],
      [`channel.${relay}-destination.snr`, 'SNR out', 'Mean SNR at the destination', SNR_STEPS, decibels],
      [`node.${relay}.ppm`, 'Crystal', 'Carrier and clock offset', PPM_STEPS, (v) => number(v, 1, ' ppm')],
      [`node.${relay}.skew`, 'Skew', 'How late each burst starts', SKEW_STEPS, (v) => prefixed(v, 's')],
    ]),
  ];
  byId('relays').append(root);
  return () => {
    controls.forEach((control) => control.update(model));
    const arrival = model.arrival(relay);
    const rise = (counter) => model.rise(relay, counter, 2);
    const forwarded = rise('frames_forwarded') / (rise('frames_heard') + rise('frames_rejected'));
    part('.state').textContent = model.state(relay)[0];
    part('.delay').textContent = number(arrival?.delay_samples, arrival?.delay_samples < 1000 ? 1 : 0, ' samples');
    part('.offset').textContent = kilohertz(arrival?.cfo_hz);
    part('.source-offset').textContent = kilohertz(model.status(relay)?.latest_cfo_hz);
    part('.forwards').textContent = number(100 * forwarded, 0, '%');
    drawTaps(part('canvas'), model, relay);
  };
}

const kilohertz = (hertz) => number((hertz ?? NaN) / 1000, 2, ' kHz');

function magnitudes({ taps }) {
  return Array.from({ length: taps.length / 2 }, (_, n) => Math.hypot(taps[2 * n], taps[2 * n + 1]));
}

/** All relays share one slowly changing scale, so a fade shows as one. */
function drawTaps(canvas, model, relay) {
  const { pen, width, height } = surface(canvas);
  const size = rem();
  const base = height - 1.1 * size;
  pen.strokeStyle = colour('line');
  line(pen, 0, base, width, base);
  const estimate = heardIn(model.status('destination')?.latest, relay);
  if (!estimate) return;
  const lately = model.history('destination', 3).flatMap(({ latest }) => latest?.relays ?? []);
  const scale = (base - 0.4 * size) / Math.max(...lately.flatMap(magnitudes));
  const taps = magnitudes(estimate);
  const pitch = (width - size) / taps.length;
  const widest = String(estimate.first_tap_samples + taps.length).length;
  const labelEvery = [5, 10, 20, 50].find((n) => n * pitch > (widest + 2) * 0.5 * size) ?? 100;
  Object.assign(pen, { strokeStyle: colour(relay), lineWidth: 0.13 * size, font: font(0.75), textAlign: 'center' });
  taps.forEach((magnitude, n) => {
    const x = size / 2 + (n + 0.5) * pitch;
    const delay = estimate.first_tap_samples + n;
    pen.fillStyle = pen.strokeStyle;
    line(pen, x, base, x, base - magnitude * scale);
    dot(pen, x, base - magnitude * scale, Math.min(0.2 * size, pitch / 2.5));
    pen.fillStyle = colour('dim');
    const fits = Math.min(x, width - x) > widest * 0.3 * size;
    if (fits && delay % labelEvery === 0) pen.fillText(number(delay, 0), x, height - 0.1 * size);
  });
}
