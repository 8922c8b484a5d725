// SNR, goodput and frame error over the last minute.

import { HISTORY_SECONDS, heardIn } from './model.js';
import { byId, element, title } from './page.js';
import { plot } from './plot.js';

export const TIME_AXIS = { incrs: [5, 10, 20, 30], format: (t) => (t === 0 ? 'now' : `${t} s`) };
const SHORTEST_SECONDS = 20;

/** The axis grows with the history, so that a young run does not huddle in a corner. */
export const TIME_SCALE = {
  time: false,
  range: (_, oldest) => [Math.max(-HISTORY_SECONDS, Math.min(-SHORTEST_SECONDS, oldest ?? 0)), 0],
};

export const FROM_ZERO = { range: (_, low, high) => [0, 1.15 * high || 1] };

export function key(holder, series) {
  for (const { label, ink } of series) {
    holder.appendChild(element('span', {}, label)).style.color = `var(--${ink})`;
  }
}

export function columns(model, program, readers) {
  const history = model.history(program);
  const column = (read) => history.map(read).map((value) => (Number.isFinite(value) ? value : null));
  return [history.map(({ t }) => t - model.t), ...readers.map(column)];
}

export function snrPanel(model) {
  const program = ['destination', ...model.relays].find((node) => model.sees(node));
  byId('snr-panel').hidden = !program;
  if (!program) return () => {};
  const short = (relay) => (model.relays.length > 2 ? `R${relay.at(-1)}` : title(relay));
  const series =
    program === 'destination'
      ? [
          { label: 'Total', ink: 'text', thickness: 0.1, read: (s) => s.recent.snr_db },
          ...model.relays.map((relay) => ({
            label: short(relay),
            ink: relay,
            read: (s) => heardIn(s.recent, relay)?.snr_db,
          })),
        ]
      : [{ label: 'Source', ink: program, read: (s) => s.snr_db }];
  byId('snr-title').textContent = `SNR at ${program === 'destination' ? 'the destination' : title(program)}`;
  key(byId('snr-key'), series);
  const range = (_, low, high) => [
    Math.min(0, 10 * Math.floor(low / 10)),
    Math.max(30, 10 * Math.ceil(high / 10)),
  ];
  const draw = plot(byId('snr-chart'), { x: TIME_SCALE, y: { range } }, [TIME_AXIS, {}], series);
  return () => draw(columns(model, program, series.map(({ read }) => read)));
}

export function deliveryPanel(model) {
  byId('delivery-panel').hidden = !model.sees('destination');
  if (!model.sees('destination')) return () => {};
  const series = [
    { label: 'Goodput, Mb/s', ink: 'good', shaded: true },
    { label: 'Frame error', ink: 'bad', scale: 'percent' },
  ];
  key(byId('delivery-key'), series);
  const scales = {
    x: TIME_SCALE,
    y: FROM_ZERO,
    percent: { range: (_, low, high) => [0, [10, 20, 50].find((top) => high <= top) ?? 100] },
  };
  const percentAxis = { scale: 'percent', side: 1, ink: 'bad', format: (value) => `${value}%` };
  const draw = plot(byId('delivery-chart'), scales, [TIME_AXIS, { ink: 'good' }, percentAxis], series);
  const known = new WeakMap();
  const point = (status) => {
    if (!known.has(status)) {
      known.set(status, [model.goodput(1, status.t) / 1e6, 100 * model.frameError(1, status.t)]);
    }
    return known.get(status);
  };
  return () => draw(columns(model, 'destination', [(s) => point(s)[0], (s) => point(s)[1]]));
}
