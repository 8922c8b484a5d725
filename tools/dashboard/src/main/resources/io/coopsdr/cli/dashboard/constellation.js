// The destination's equalised symbols. Those of older frames fade out.

import { byId, colour, dot, line, rem, surface } from './page.js';

const KEPT_SECONDS = 2;

/** Half the side of the square; the symbols have a mean power of one. */
const REACH = 1.5;

export function constellationPanel(model) {
  byId('constellation-panel').hidden = !model.sees('destination');
  byId('constellation-note').textContent = model.relays.length > 0 ? 'header, relays combined' : 'data';
  return () => {
    const { pen, width, height } = surface(byId('constellation'));
    const half = Math.min(width, height) / 2 - 1;
    const unit = half / REACH;
    if (half <= 0) return;
    pen.translate(width / 2, height / 2);
    pen.strokeStyle = colour('line');
    line(pen, -half, 0, half, 0);
    line(pen, 0, -half, 0, half);
    pen.beginPath();
    pen.arc(0, 0, unit, 0, 2 * Math.PI);
    pen.stroke();
    const radius = 0.13 * rem();
    for (const { t, latest } of model.history('destination', KEPT_SECONDS)) {
      const points = latest?.constellation ?? [];
      pen.fillStyle = colour(latest?.crc_ok ? 'good' : 'bad');
      pen.globalAlpha = 0.8 * (1 - (model.t - t) / KEPT_SECONDS);
      for (let n = 0; n < points.length; n += 2) {
        dot(pen, points[n] * unit, -points[n + 1] * unit, radius);
      }
    }
  };
}
