// Sliders, switches and buttons, each tied to a configuration key.

import { element } from './page.js';

/** After a touch, a control keeps its own value this long, until the server's has caught up. */
const HOLD_MILLIS = 1000;

const pending = new Map();
let sending = false;

/** The server's latest refusal, and when it came. */
export const refusal = { text: '', at: -Infinity };

/** Sends one change at a time. While a slider is dragged, only its newest value waits. */
export async function change(key, value) {
  pending.set(key, value);
  if (sending) return;
  sending = true;
  for (const [name, newest] of pending) {
    pending.delete(name);
    const text = await fetch('control', { method: 'POST', body: `${name}=${newest}` }).then(
      (response) => (response.ok ? '' : response.text()),
      () => 'the change was not made: the program does not answer',
    );
    Object.assign(refusal, { text, at: performance.now() });
  }
  sending = false;
}

/** Sends what `read` gives on each input, and returns whether the user is still at it. */
function tie(input, key, read) {
  let touched = -Infinity;
  input.addEventListener('input', () => {
    touched = performance.now();
    change(key, read());
  });
  return () => performance.now() - touched < HOLD_MILLIS;
}

export function toggle(key, label) {
  const input = element('input', { type: 'checkbox', name: key, role: 'switch' });
  const isHeld = tie(input, key, () => input.checked);
  const update = (model) => {
    if (!isHeld()) input.checked = model.controls[key].value;
  };
  return { root: element('label', {}, label, input), update };
}

/** `steps` lists the values that the slider stops at. */
export function slider(key, label, hint, steps, format) {
  const input = element('input', { type: 'range', name: key, max: steps.length - 1 });
  const output = element('output');
  let shownHigherBy = 0;
  const show = (value) => {
    output.value = format(value);
    input.ariaValueText = output.value;
    return value;
  };
  const isHeld = tie(input, key, () => (show(steps[input.value]) - shownHigherBy).toFixed(7));
  const update = (model) => {
    shownHigherBy = model.controls[key].shown_higher_by ?? 0;
    if (isHeld()) return;
    const value = show(model.controls[key].value + shownHigherBy);
    const distances = steps.map((step) => Math.abs(step - value));
    input.value = distances.indexOf(Math.min(...distances));
  };
  return { root: element('label', { title: hint }, label, input, output), update };
}

/** Ties a `select` to a key, and returns the way to show its `[value, text]` options and the chosen one. */
export function menu(select, key) {
  const isHeld = tie(select, key, () => select.value);
  let listed = '';
  return (options, chosen) => {
    if (listed !== String(options)) {
      listed = String(options);
      select.replaceChildren(...options.map(([value, text]) => element('option', { value }, text)));
    } else if (isHeld() || select.value === String(chosen)) {
      return;
    }
    select.value = chosen;
  };
}

/** Fills `group` with a button for each choice, and returns the way to mark the chosen one. */
export function choices(group, list, choose) {
  const buttons = list.map((properties) =>
    element('button', { ...properties, type: 'button', onclick: () => choose(properties.value) }),
  );
  group.replaceChildren(...buttons);
  return (chosen) => buttons.forEach((b) => b.setAttribute('aria-pressed', b.value === chosen));
}
