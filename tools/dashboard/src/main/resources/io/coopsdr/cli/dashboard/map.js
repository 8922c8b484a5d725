// Puts placed nodes on the network's picture to scale, and lets the user drag them.

import { change } from './controls.js';
import { prefixed } from './page.js';

const MARGIN = 62;

/** The map that holds all `positions`, with north up; null where the nodes have none. */
export function fitMap(positions, nodes, width, height) {
  if (!nodes.every((name) => positions?.[name])) return null;
  const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => {
    const values = nodes.map((name) => positions[name][axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const scale = Math.min((width - 2 * MARGIN) / (x1 - x0), (height - 2 * MARGIN) / (y1 - y0));
  const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
  const barMetres = 10 ** Math.floor(Math.log10(width / 3 / scale));
  const places = Math.max(0, 2 - Math.log10(barMetres));
  return {
    toPicture: ([east, north]) => [width / 2 + (east - x) * scale, height / 2 - (north - y) * scale],
    toText: (at) =>
      [x + (at.x - width / 2) / scale, y - (at.y - height / 2) / scale].map((v) => v.toFixed(places)).join(', '),
    bar: { length: barMetres * scale, text: prefixed(barMetres, 'm') },
  };
}

/** The node follows the pointer, and its key is set where it is dropped. */
export function makeMovable(group, key, map) {
  const pointed = (event) =>
    new DOMPoint(event.clientX, event.clientY).matrixTransform(group.ownerSVGElement.getScreenCTM().inverse());
  const home = group.getAttribute('transform');
  let dropAt = null;
  group.classList.add('movable');
  group.addEventListener('pointerdown', (event) => group.setPointerCapture(event.pointerId));
  group.addEventListener('pointermove', (event) => {
    if (!group.hasPointerCapture(event.pointerId)) return;
    dropAt = pointed(event);
    group.setAttribute('transform', `translate(${dropAt.x} ${dropAt.y})`);
  });
  group.addEventListener('lostpointercapture', () => {
    if (dropAt) change(key, map.toText(dropAt));
    dropAt = null;
    // The picture is drawn anew once the server has taken the position; it may refuse it.
    group.setAttribute('transform', home);
  });
}
