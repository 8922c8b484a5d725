// Asks the server for news, one request at a time, and redraws the panels.

import { constellationPanel } from './constellation.js';
import { change, choices, menu, refusal } from './controls.js';
import { healthPanel } from './health.js';
import { Model } from './model.js';
import { networkPanel } from './network.js';
import { byId, prefixed, title } from './page.js';
import { relayPanels } from './relays.js';
import { spectrumPanel } from './spectrum.js';
import { deliveryPanel, snrPanel } from './trends.js';
import { goodputPanel, ratesPanel, roundTripPanel } from './twoway.js';

const POLL_MILLIS = 200;
const PATIENCE_MILLIS = 10000;
const NOTICE_SECONDS = 8;

const model = new Model();
let panels = [];

const hasPhaseTwo = () => model.link.relays > 0 && model.link.strategy !== 'amplify';

/** Where the destination is in view but the mode is not ours to set, it is the one that arrives. */
function modePanel() {
  const settable = 'link.mode' in model.controls;
  const show = menu(byId('mode'), 'link.mode');
  byId('mode').hidden = !hasPhaseTwo();
  byId('mode').disabled = !settable;
  return () => {
    const { modes } = model.link.schemes.find(({ name }) => name === model.link.scheme);
    const options = modes.map(({ mode, modulation, code_rate: rate }) => [
      mode,
      `Mode ${mode}: ${modulation.toUpperCase()} ${rate}`,
    ]);
    const heard = settable ? undefined : model.history('destination', NOTICE_SECONDS).at(-1)?.mode;
    const auto = model.link.two_way ? [['auto', 'Mode: auto']] : [];
    show([...auto, [0, 'Format 1'], ...options], heard ?? (model.link.auto_mode ? 'auto' : model.link.mode));
  };
}

function headerPanel() {
  const { schemes, relays, sample_rate_hz: rate, carrier_hz: carrier } = model.link;
  const buttons = schemes.map((scheme) => ({
    value: scheme.name,
    textContent: scheme.name.toUpperCase(),
    title: `${scheme.title}, for up to ${scheme.max_relays} relays`,
    disabled: !('link.scheme' in model.controls) || relays > scheme.max_relays,
  }));
  const mark = choices(byId('schemes'), buttons, (name) => change('link.scheme', name));
  byId('schemes').hidden = !hasPhaseTwo();
  byId('facts').textContent = [
    title(model.served_by),
    ['direct link', '1 relay'][relays] ?? `${relays} relays`,
    ...({ amplify: ['amplify-and-forward'], select: ['best one selected'] }[model.link.strategy] ?? []),
    ...(model.link.two_way ? ['two-way'] : []),
    prefixed(rate, 'S/s', 6),
    prefixed(carrier, 'Hz', 7),
  ].join(' · ');
  return () => {
    mark(model.link.scheme);
    const refused = refusal.text !== '' && performance.now() - refusal.at < 1000 * NOTICE_SECONDS;
    const { t, node, text } = model.message ?? {};
    const message = model.t - t < NOTICE_SECONDS ? `${node}: ${text}` : '';
    byId('notice').textContent = byId('notice').title = refused ? refusal.text : message;
    byId('notice').classList.toggle('error', refused);
  };
}

const draw = () => panels.forEach((update) => update());

async function fetchState() {
  try {
    const signal = AbortSignal.timeout(PATIENCE_MILLIS);
    const response = await fetch(`state?after=${model.last}`, { signal });
    return response.ok ? await response.json() : null;
  } catch {
    return null;
  }
}

async function poll() {
  const state = await fetchState();
  setTimeout(poll, state && !document.hidden ? POLL_MILLIS : 5 * POLL_MILLIS);
  document.body.classList.toggle('offline', !state);
  byId('connection').textContent = state ? 'live' : 'not connected';
  if (!state) return;
  if (model.run && model.run !== state.run) location.reload();
  model.add(state);
  if (panels.length === 0) {
    panels = [
      headerPanel,
      modePanel,
      networkPanel,
      spectrumPanel,
      constellationPanel,
      snrPanel,
      ...(model.link.two_way ? [goodputPanel, roundTripPanel, ratesPanel] : [deliveryPanel]),
      healthPanel,
      relayPanels,
    ].map((make) => make(model));
  }
  if (!document.hidden) draw();
}

function setDark(dark) {
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  draw();
}

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
prefersDark.addEventListener('change', () => setDark(prefersDark.matches));
byId('theme').addEventListener('click', () => setDark(document.documentElement.dataset.theme !== 'dark'));
setDark(prefersDark.matches);
addEventListener('resize', draw);

// The cookie has taken over, so the token need not stay on the projector.
history.replaceState(null, '', location.pathname);
poll();
