// Whether each program keeps up: processor headroom, late bursts and overruns.

import { byId, clamp, element, number, title } from './page.js';

const LOW_HEADROOM = 0.2;
const REFUSALS = ['frames_forged', 'frames_replayed'];

export function healthPanel(model) {
  const programs = [...model.nodes, 'emulator'].filter((program) => model.sees(program));
  byId('refused').hidden = !model.link.authenticated;
  const rows = programs.map((program) => row(model, program));
  return () => rows.forEach((update) => update());
}

function row(model, program) {
  const bar = element('span', { className: 'bar' });
  const percent = element('span');
  const headroom = element('td', {}, bar, percent);
  const counters = { late_bursts: element('td'), overruns: element('td') };
  const refused = element('td', { hidden: !model.link.authenticated });
  const name = element('th', { scope: 'row' }, title(program));
  byId('health').append(element('tr', {}, name, headroom, ...Object.values(counters), refused));
  return () => {
    const recent = model.history(program, 1.5).map((s) => s.headroom).filter(Number.isFinite);
    const mean = recent.reduce((sum, value) => sum + value, 0) / recent.length;
    bar.style.setProperty('--level', `${100 * clamp(mean || 0, 0, 1)}%`);
    percent.textContent = mean < 0 ? 'none' : number(100 * mean, 0, '%');
    headroom.classList.toggle('bad', mean < LOW_HEADROOM);
    refused.textContent = number(REFUSALS.reduce((sum, n) => sum + model.status(program)?.[n], 0), 0);
    refused.classList.toggle('bad', REFUSALS.some((counter) => model.rise(program, counter, 5) > 0));
    for (const [counter, cell] of Object.entries(counters)) {
      cell.textContent = number(model.status(program)?.[counter], 0);
      cell.classList.toggle('bad', model.rise(program, counter, 5) > 0);
    }
  };
}
