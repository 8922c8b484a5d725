// uPlot in the page's colours and sizes.

import { colour, font, rem } from './page.js';

/**
 * Makes a plot that fills `holder`, and returns the way to give it data. Axes and series are
 * uPlot's own options, with `ink` naming a colour of the style sheet.
 */
export function plot(holder, scales, axes, series) {
  let made = null;
  let madeFor = '';
  return (data) => {
    const { clientWidth: width, clientHeight: height } = holder;
    const look = [width, height, rem(), colour('text')].join();
    if (look === madeFor) {
      made.setData(data);
      return;
    }
    madeFor = look;
    made?.destroy();
    const options = {
      width,
      height,
      scales,
      padding: [0.6 * rem(), axes.length > 2 ? 0 : 1.4 * rem(), 0, 0],
      legend: { show: false },
      cursor: { show: false },
      axes: axes.map(axisOptions),
      series: [{}, ...series.map(seriesOptions)],
    };
    made = new uPlot(options, data, holder);
  };
}

function axisOptions({ format = String, ink = 'dim', ...own }, index) {
  return {
    stroke: colour(ink),
    font: font(0.85),
    size: (index === 0 ? 1.6 : 3) * rem(),
    space: (index === 0 ? 5.5 : 1.9) * rem(),
    gap: 0.4 * rem(),
    ticks: { show: false },
    grid: { show: index < 2, stroke: colour('line'), width: 1 },
    values: (_, ticks) => ticks.map((tick) => format(tick).replace('-', '−')),
    ...own,
  };
}

function seriesOptions({ ink, shaded, thickness = 0.14, ...own }) {
  const stroke = colour(ink);
  const fill = shaded ? `${stroke}24` : undefined;
  return { stroke, fill, width: thickness * rem(), points: { show: false }, ...own };
}
