// What one receiver has lately taken out of its stream, as a list under its spectrum.

import { byId, element, number, prefixed } from './page.js';

/** An interferer that comes and goes stays in the list for this long. */
const LINGER_SECONDS = 3;

const NAMES = { clicks: 'Clicks', tone: 'Tone', narrowband: 'Narrow signal', neighbour: 'Neighbour' };

export function showInterference(model, node) {
  const readings = model.history(node, LINGER_SECONDS).map((status) => status.interference ?? []);
  const fullest = readings.reduce((best, next) => (next.length >= best.length ? next : best), []);
  const ordered = [...fullest].sort((a, b) => (a.offset_hz ?? 1e12) - (b.offset_hz ?? 1e12));
  byId('interference').replaceChildren(...ordered.map((found) => element('li', {}, describe(found))));
}

function describe(found) {
  const facts = found.kind === 'clicks'
    ? [number(found.per_second, 0, ' a second')]
    : [
      prefixed(found.offset_hz, 'Hz'),
      found.width_hz > 0 && `${prefixed(found.width_hz, 'Hz', 2)} wide`,
      found.duty < 0.95 && number(100 * found.duty, 0, '% of the time'),
    ];
  facts.push(number(found.over_noise_db, 0, ' dB over the noise'));
  return `${NAMES[found.kind]}: ${facts.filter(Boolean).join(', ')}`;
}
