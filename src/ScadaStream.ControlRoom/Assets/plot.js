// Draws Plotly figures in the page's theme, and draws them again when the theme changes.
'use strict';

const Plot = (() => {
  const root = document.documentElement;
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const drawn = new Map();
  const colours = new Map();

  // Plotly knows nothing of CSS variables, so the browser works each one out on a probe.
  function colour(variable) {
    if (!colours.has(variable)) {
      const probe = root.appendChild(document.createElement('i'));
      probe.style.color = variable;
      colours.set(variable, getComputedStyle(probe).color);
      probe.remove();
    }
    return colours.get(variable);
  }

  function themed(value) {
    if (typeof value === 'string') return /^var\(--[\w-]+\)$/.test(value) ? colour(value) : value;
    if (Array.isArray(value)) return value.map(themed);
    if (value && typeof value === 'object') return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, themed(item)]));
    return value;
  }

  const axis = {
    gridcolor: 'var(--grid)',
    linecolor: 'var(--line)',
    zerolinecolor: 'var(--line)',
    automargin: true,
    title: { standoff: 8, font: { size: 12 } },
    ticklabelstandoff: 4,
    spikecolor: 'var(--expected)',
    spikethickness: -1,
    spikedash: 'dot',
  };
  const template = {
    layout: {
      paper_bgcolor: 'var(--card)',
      plot_bgcolor: 'var(--card)',
      font: { color: 'var(--muted)', size: 12, family: getComputedStyle(root).fontFamily },
      colorway: [1, 2, 3, 4, 5, 6].map(n => `var(--series-${n})`),
      margin: { l: 68, r: 16, t: 30, b: 36 },
      legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom', bgcolor: 'rgba(0,0,0,0)' },
      hoverlabel: { bgcolor: 'var(--card)', bordercolor: 'var(--line)', font: { color: 'var(--text)' }, namelength: -1 },
      modebar: { bgcolor: 'rgba(0,0,0,0)', color: 'var(--expected)', activecolor: 'var(--text)' },
      xaxis: axis,
      yaxis: axis,
    },
  };
  const config = {
    responsive: true,
    displaylogo: false,
    showTips: false,
    modeBarButtons: [['zoom2d', 'pan2d', 'resetScale2d', 'toImage']],
  };

  function draw(element, traces, layout, options = {}) {
    drawn.set(element, [traces, layout, options]);
    return Plotly.react(element, themed(traces), themed({ height: 360, ...layout, template }), { ...config, ...options });
  }

  // Plotly holds on to a chart that has left the page until it is told to let go.
  function sweep() {
    for (const element of drawn.keys()) {
      if (!element.isConnected) {
        Plotly.purge(element);
        drawn.delete(element);
      }
    }
  }

  const isDark = () => (root.dataset.theme ?? (dark.matches ? 'dark' : 'light')) === 'dark';
  const button = document.getElementById('theme');

  function restyle() {
    button.textContent = isDark() ? 'Light theme' : 'Dark theme';
    colours.clear();
    sweep();
    for (const [element, figure] of drawn) draw(element, ...figure);
  }

  // Storage is refused to some local files and private windows; the choice then lasts as long as the page.
  function stored(use) {
    try {
      return use(localStorage);
    } catch {
      return null;
    }
  }

  const saved = stored(storage => storage.getItem('scadastream.theme'));
  if (saved) root.dataset.theme = saved;
  button.addEventListener('click', () => {
    root.dataset.theme = isDark() ? 'light' : 'dark';
    stored(storage => storage.setItem('scadastream.theme', root.dataset.theme));
    restyle();
  });
  dark.addEventListener('change', restyle);
  restyle();

  // Plotly reads tags and entities in any label.
  const label = text => String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

  // A long page opens at once when its charts wait until they are nearly in view.
  const waiting = new WeakMap();
  const observer = new IntersectionObserver(
    entries => {
      for (const { target, isIntersecting } of entries) {
        if (isIntersecting) {
          observer.unobserve(target);
          waiting.get(target)();
        }
      }
    },
    { rootMargin: '1200px' },
  );

  function whenNear(element, work) {
    waiting.set(element, work);
    observer.observe(element);
  }

  return { draw, sweep, label, whenNear, stored };
})();
