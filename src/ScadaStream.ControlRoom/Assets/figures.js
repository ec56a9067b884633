// Draws the figures of a standalone page.
'use strict';

for (const source of document.querySelectorAll('script.figure')) {
  const { traces, layout } = JSON.parse(source.textContent);
  const chart = source.previousElementSibling;
  chart.style.height = `${layout.height ?? 360}px`;
  const draw = () => Plot.draw(chart, traces, layout);
  Plot.whenNear(chart, draw);
  addEventListener('beforeprint', draw);
}
