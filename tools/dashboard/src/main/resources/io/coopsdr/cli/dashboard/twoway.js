// What a two-way link adds: goodput each way, the round trip, retransmissions and the chosen rates.
/* global uPlot */

import { byId, number, prefixed } from './page.js';
import { plot } from './plot.js';
import { FROM_ZERO, TIME_AXIS, TIME_SCALE, columns, key } from './trends.js';

const PHASE_1_RATES = [6, 9, 12, 18, 24, 36, 48, 54];
const RIGHT_AXIS = { scale: 'right', side: 1 };

/** Draws series that are read from a program's statuses; each status is read once. */
function trend(model, name, program, scales, axes, series) {
  key(byId(`${name}-key`), series);
  const draw = plot(byId(`${name}-chart`), { x: TIME_SCALE, ...scales }, [TIME_AXIS, ...axes], series);
  const readers = series.map(({ read }) => {
    const known = new WeakMap();
    return (status) => {
      if (!known.has(status)) known.set(status, read(status));
      return known.get(status);
    };
  });
  return () => draw(columns(model, program, readers));
}

const endsInView = (model) => ['source', 'destination'].filter((end) => model.sees(end));

const goodput = (model, end, seconds, until) => 8 * model.perSecond(end, 'bytes_delivered', seconds, until);

function resentPerSecond(model, seconds, until) {
  const rates = endsInView(model).map((end) => model.perSecond(end, 'retransmissions', seconds, until));
  return rates.reduce((sum, rate) => sum + rate, 0);
}

/** The last round trip is not shown on through an outage. */
const roundTrip = (status) => (status?.connected ? status.round_trip_ms : NaN);

export function goodputPanel(model) {
  const ends = endsInView(model);
  byId('delivery-panel').hidden = ends.length === 0;
  if (ends.length === 0) return () => {};
  byId('delivery-title').textContent = 'Goodput, Mb/s';
  const series = [
    { end: 'destination', label: 'Forward', ink: 'good', shaded: true },
    { end: 'source', label: 'Return', ink: 'back', shaded: true },
  ]
    .filter(({ end }) => model.sees(end))
    .map((each) => ({ ...each, read: ({ t }) => goodput(model, each.end, 1, t) / 1e6 }));
  const range = (_, low, high) => [0, Math.max(0.1, 1.15 * high)];
  return trend(model, 'delivery', ends[0], { y: { range } }, [{}], series);
}

export function roundTripPanel(model) {
  byId('two-way').hidden = !model.sees('source');
  if (!model.sees('source')) return () => {};
  const series = [
    { label: 'Round trip, ms', ink: 'text', read: roundTrip },
    { label: 'Retransmissions a second', ink: 'bad', scale: 'right', read: ({ t }) => resentPerSecond(model, 1, t) },
  ];
  const scales = { y: FROM_ZERO, right: { range: (_, low, high) => [0, Math.max(10, 1.15 * high)] } };
  return trend(model, 'round-trip', 'source', scales, [{}, { ...RIGHT_AXIS, ink: 'bad' }], series);
}

export function ratesPanel(model) {
  if (!model.sees('source')) return () => {};
  const paths = uPlot.paths.stepped({ align: 1 });
  const rate = (status) => PHASE_1_RATES.indexOf(status.rate);
  const modes = [
    { label: 'Forward mode', ink: 'good', paths, thickness: 0.2, read: (status) => status.mode },
    { label: 'Return mode', ink: 'back', paths, read: (status) => status.return_mode },
  ];
  const series = [
    { label: 'Phase I rate', ink: 'dim', scale: 'right', paths, dash: [4, 4], read: (s) => (rate(s) < 0 ? NaN : rate(s)) },
    ...(model.link.relays > 0 ? modes : []),
  ];
  const topMode = () => model.link.schemes.find(({ name }) => name === model.link.scheme).modes.at(-1)?.mode ?? 0;
  const scales = { y: { range: () => [0, topMode() + 1] }, right: { range: [-0.5, PHASE_1_RATES.length - 0.5] } };
  const incrs = [1, 2, 4, 5, 10];
  const axes = [{ incrs }, { ...RIGHT_AXIS, incrs, format: (step) => String(PHASE_1_RATES[step] ?? '') }];
  return trend(model, 'rates', 'source', scales, axes, series);
}

/** Shows the totals under the picture of the network. */
export function twoWayTotals(model) {
  const show = (id, inView, text) => {
    byId(id).parentElement.hidden = !inView;
    byId(id).textContent = text;
  };
  byId('totals').hidden = endsInView(model).length === 0;
  byId('goodput').previousElementSibling.textContent = 'Forward';
  show('goodput', model.sees('destination'), prefixed(goodput(model, 'destination', 2), 'b/s'));
  show('return-goodput', model.sees('source'), prefixed(goodput(model, 'source', 2), 'b/s'));
  show('round-trip', model.sees('source'), number(roundTrip(model.status('source')), 0, ' ms'));
  const counts = endsInView(model).map((end) => model.history(end).at(-1)?.retransmissions ?? 0);
  show('retransmissions', true, number(counts.reduce((sum, count) => sum + count, 0), 0));
  show('frame-error', false, '');
  show('frames-delivered', false, '');
}
