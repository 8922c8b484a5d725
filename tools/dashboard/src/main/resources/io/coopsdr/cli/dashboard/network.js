// The nodes and links as a picture, with the link's totals below it.

import { fitMap, makeMovable } from './map.js';
import { fileShare } from './model.js';
import { byId, clamp, number, prefixed, title } from './page.js';
import { twoWayTotals } from './twoway.js';

const WIDTH = 680;
const RADIUS = 26;

function shape(parent, tag, attributes = {}) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  return parent.appendChild(made);
}

/** Draws the nodes where they stand, or else in a diagram, and returns each part's update. */
function picture(svg, model) {
  svg.replaceChildren();
  const rows = Math.max(2, model.relays.length);
  const pitch = rows > 2 ? 62 : 150;
  const height = (rows - 1) * pitch + (rows > 2 ? 70 : 120);
  const width = Math.max(WIDTH, 2 * height);
  svg.setAttribute('viewBox', `0 0 ${width} ${height}`);
  const place = { source: [55, height / 2], destination: [width - 55, height / 2] };
  model.relays.forEach((relay, k) => {
    place[relay] = [width / 2, height / 2 + (k - (model.relays.length - 1) / 2) * pitch];
  });
  const map = fitMap(model.positions, model.nodes, width, height);
  if (map) {
    model.nodes.forEach((name) => (place[name] = map.toPicture(model.positions[name])));
    const bar = shape(svg, 'g', { id: 'scale', transform: `translate(8 ${height - 6})` });
    shape(bar, 'path', { d: `M0 -6V0H${map.bar.length}V-6` });
    shape(bar, 'text', { x: map.bar.length + 32, y: -4 }).textContent = map.bar.text;
  }
  const hops = model.relays.flatMap((relay) => [['source', relay], [relay, 'destination']]);
  const parts = [
    ...[['source', 'destination'], ...hops].map(([from, to]) => link(svg, place, from, to, map)),
    ...model.nodes.map((name) => node(svg, place, name, rows > 2)),
  ];
  for (const name of map ? model.nodes : []) {
    const key = `node.${name}.position`;
    if (key in model.controls) makeMovable(byId(`node-${name}`), key, map);
  }
  return parts;
}

export function networkPanel(model) {
  let parts = [];
  let drawn = null;
  byId('totals').hidden = !model.sees('destination');
  return () => {
    const positions = JSON.stringify(model.positions);
    if (drawn !== positions) parts = picture(byId('network'), model);
    drawn = positions;
    parts.forEach((update) => update(model));
    (model.link.two_way ? twoWayTotals : oneWayTotals)(model);
    showFile(model.history('destination').at(-1)?.file);
  };
}

function oneWayTotals(model) {
  const frameError = model.frameError(5);
  byId('goodput').textContent = prefixed(model.goodput(2), 'b/s');
  byId('frame-error').textContent = number(100 * frameError, 1, '%');
  byId('frame-error').classList.toggle('bad', frameError > 0.1);
  byId('frames-delivered').textContent = number(model.status('destination')?.frames_delivered, 0);
}

function showFile(file) {
  byId('file').hidden = !file;
  if (!file) return;
  byId('file-size').textContent = `File of ${prefixed(file.bytes, 'B')}`;
  byId('file-share').textContent = file.complete ? 'verified' : `${Math.floor(100 * fileShare(file))}%`;
  byId('file-progress').value = fileShare(file);
}

function link(svg, place, from, to, map) {
  const relay = [from, to].find((name) => name.startsWith('relay'));
  const group = shape(svg, 'g', { class: 'link', id: `link-${from}-${to}` });
  group.style.color = `var(--${relay ?? 'dim'})`;
  const [[x0, y0], [x1, y1]] = [place[from], place[to]];
  // With an odd number of relays the middle one is in the direct path's way.
  const bend = !relay && (map || Object.keys(place).length % 2 === 1) ? 90 : 0;
  const middle = (x0 + x1) / 2;
  const path = shape(group, 'path', {
    d: `M${x0} ${y0}${map && relay ? 'L' : `C${middle} ${y0 + bend} ${middle} ${y1 + bend} `}${x1} ${y1}`,
  });
  const share = relay && !map ? (from === relay ? 0.38 : 0.62) : 0.5;
  const at = path.getPointAtLength(share * path.getTotalLength());
  const label = shape(group, 'g', { transform: `translate(${at.x} ${at.y})` });
  shape(label, 'rect', { x: -40, y: -14, width: 80, height: 28, rx: 14 });
  const text = shape(label, 'text');
  return (model) => {
    const snr = model.snr(from, to);
    const known = Number.isFinite(snr);
    group.classList.toggle('idle', !known);
    group.style.display = known || relay || model.relays.length === 0 ? '' : 'none';
    label.style.display = known ? '' : 'none';
    path.style.strokeWidth = known ? clamp(snr / 3, 1, 11) : 3;
    text.textContent = number(snr, 1, ' dB');
  };
}

function node(svg, place, name, crowded) {
  const [x, y] = place[name];
  const isRelay = name.startsWith('relay');
  const group = shape(svg, 'g', { class: 'node', id: `node-${name}`, transform: `translate(${x} ${y})` });
  group.style.color = `var(--${isRelay ? name : 'text'})`;
  shape(group, 'circle', { r: RADIUS });
  shape(group, 'text', { class: 'letter' }).textContent = title(name).replace(/[a-z ]/g, '');
  const side = isRelay && y < place.source[1] ? -1 : 1;
  const caption = shape(group, 'text', { class: 'caption', y: side * (RADIUS + 17) });
  if (!isRelay) shape(group, 'text', { y: -RADIUS - 18 }).textContent = title(name);
  return (model) => {
    const [state, active] = model.state(name);
    group.classList.toggle('idle', !active);
    caption.textContent = crowded && isRelay ? '' : state;
  };
}
