// What all panels share: elements, colours, sizes and numbers. Text only ever goes in as text.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const style = () => getComputedStyle(document.documentElement);

/** The present value of one of the style sheet's colours. */
export const colour = (name) => style().getPropertyValue(`--${name}`).trim();

export const rem = () => parseFloat(style().fontSize);

export const font = (size, pixelRatio = 1) =>
  `${Math.round(size * rem() * pixelRatio)}px ${style().fontFamily}`;

/** Clears a canvas for drawing in CSS pixels at the screen's resolution. */
export function surface(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  return { pen, width, height };
}

export function line(pen, x0, y0, x1, y1) {
  pen.beginPath();
  pen.moveTo(x0, y0);
  pen.lineTo(x1, y1);
  pen.stroke();
}

export function dot(pen, x, y, radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** A number and its unit, or a dash where nothing was measured. */
export function number(value, places, unit = '') {
  if (!Number.isFinite(value)) return '–';
  const digits = { minimumFractionDigits: places, maximumFractionDigits: places, signDisplay: 'negative' };
  return value.toLocaleString('en', digits).replace('-', '−') + unit;
}

/** The same with an SI prefix and at most three significant digits, or `digits`. */
export function prefixed(value, unit, digits = 3) {
  if (!Number.isFinite(value)) return '–';
  const power = value === 0 ? 0 : clamp(Math.floor(Math.log10(Math.abs(value)) / 3), -2, 3);
  const scaled = Number((value / 1000 ** power).toPrecision(digits));
  return `${scaled} ${['µ', 'm', '', 'k', 'M', 'G'][power + 2]}${unit}`.replace('-', '−');
}

/** "relay2" as "Relay 2". */
export const title = (name) => name[0].toUpperCase() + name.slice(1).replace(/\d/, ' $&');
