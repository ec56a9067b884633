// The figures of a turbine. Each takes a scene: {history, from, until, daily, relative, alerts, failures}.
'use strict';

const Charts = (() => {
  const RECORD = 10 * MINUTE;
  const symbols = { critical: 'diamond', warning: 'triangle-up', advisory: 'circle' };

  // Plotly would show a number or a Date in the browser's own time zone.
  const stamp = ms => new Date(ms).toISOString().slice(0, 19);
  const isComponent = (history, signal) => Object.hasOwn(history.records.temperatures, signal ?? '');

  /** The rows of a table that are in range, with a null wherever records are missing, so that no line bridges a gap. */
  function frame(table, columns, from, until, step) {
    const rows = [], x = [];
    table.time.forEach((seconds, row) => {
      const time = seconds * 1000;
      if (time < from - RECORD || time > until + RECORD) return;
      if (rows.length && time - table.time[row - 1] * 1000 > step) {
        rows.push(-1);
        x.push(stamp(time - 1000));
      }
      rows.push(row);
      x.push(stamp(time));
    });
    return { ...Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, rows.map(row => values[row] ?? null)])), x };
  }

  function timeFrame(scene, columnsOf, levels) {
    const table = scene.daily ? scene.history.days : scene.history.records;

    // Old days are thinned when memory runs short, and that is not a gap.
    const data = frame(table, columnsOf(table), scene.from, scene.until, scene.daily ? 8 * DAY : 1.5 * RECORD);
    const plotted = { x: data.x };
    for (const name of levels.filter(level => data[level])) {
      plotted[name] = !scene.relative ? data[name] : data[name].map((v, i) => v === null || data.expected[i] === null ? null : v - data.expected[i]);
    }
    return [data, plotted];
  }

  function band(x, low, high, name, { layers = 1, ...style } = {}) {
    const shape = { x: [], y: [] };
    for (let start = 0, end; start < x.length; start = end + 1) {
      for (end = start; end < x.length && low[end] !== null && high[end] !== null;) end++;
      if (end === start) continue;
      shape.x.push(...x.slice(start, end), ...x.slice(start, end).reverse(), null);
      shape.y.push(...high.slice(start, end), ...low.slice(start, end).reverse(), null);
    }

    // Bands lie on top of each other, so the legend's swatch must be as dark as all the layers together.
    const common = { mode: 'lines', fill: 'toself', line: { width: 0 }, hoverinfo: 'skip', name, legendgroup: name };
    return shape.x.length ? [
      { ...common, ...shape, fillcolor: 'var(--band)', showlegend: false, ...style },
      { ...common, x: [null], y: [null], fillcolor: style.fillcolor ?? `var(--band-${layers})` },
    ] : [];
  }

  const any = values => values?.some(value => value !== null);
  const line = (x, y, name, color, more) => any(y) ? [{ x, y, name, mode: 'lines', line: { color, width: 1.4 }, hoverinfo: 'skip', ...more }] : [];
  const dotted = { line: { color: 'var(--expected)', width: 1.2, dash: 'dot' } };
  const hovering = text => ({ text, hoverinfo: null, hovertemplate: '%{text}<extra></extra>' });
  const figures = (...lines) => lines.filter(Boolean).join('<br>');

  // A value between two gaps has no line to show it.
  function measured(x, y, text) {
    const alone = y.flatMap((value, i) => value !== null && (y[i - 1] ?? y[i + 1] ?? null) === null ? [i] : []);
    const dots = { mode: 'markers', marker: { color: 'var(--measured)', size: 3 }, showlegend: false };
    return [...line(x, y, 'Measured', 'var(--measured)', hovering(text)), ...line(alone.map(i => x[i]), alone.map(i => y[i]), '', null, dots)];
  }

  const outside = (x, y, low, high, name) => {
    const rows = y.flatMap((v, i) => v !== null && low[i] !== null && (v < low[i] || v > high[i]) ? [i] : []);
    return rows.length ? [{
      x: rows.map(i => x[i]), y: rows.map(i => y[i]), name, mode: 'markers', hoverinfo: 'skip',
      marker: { symbol: 'x-thin', size: 5, line: { color: 'var(--warning)', width: 1.2 } },
    }] : [];
  };

  const failuresOf = (scene, signal) => scene.failures.filter(failure => failure.signals.includes(signal));

  /** Adds the time axis, and marks alerts and logged failures on it. A least reach keeps noise from filling the chart. */
  function overTime(traces, unit, [from, until], alerts, failures, whenEmpty, reach) {
    const within = time => Date.parse(time) >= from && Date.parse(time) <= until;
    const marks = [
      ...alerts.flatMap(alert => alert.events).filter(e => (e.transition === 'raised' || e.transition === 'escalated') && within(e.time))
        .map(e => ({ time: e.time, color: `var(--${e.severity})`, symbol: symbols[e.severity], text: `${Say.word(e.severity)} · ${Say.alert(e)}` })),
      ...failures.filter(failure => within(failure.time))
        .map(failure => ({ time: failure.time, color: 'var(--text)', symbol: 'x', text: `Logged failure · ${failure.component}: ${failure.remarks}` })),
    ].map(mark => ({ ...mark, x: stamp(mark.time) }));
    const upright = { yref: 'paper', y0: 0, y1: 1, layer: 'below' };
    const spans = alerts.filter(alert => Date.parse(alert.since) < until && !(Date.parse(alert.cleared) < from)).map(alert => ({
      ...upright, type: 'rect', x0: stamp(alert.since), x1: stamp(alert.cleared ?? until), y0: 0.985, line: { width: 0 },
      fillcolor: `var(--${alert.severity})`,
    }));
    return [
      [...traces, {
        x: marks.map(mark => mark.x), y: marks.map(() => 0.992), yaxis: 'y2', mode: 'markers', showlegend: false, cliponaxis: false,
        marker: { size: marks.map(mark => mark.symbol === 'triangle-up' ? 14 : 11), opacity: 1, color: marks.map(mark => mark.color), symbol: marks.map(mark => mark.symbol), line: { color: 'var(--card)', width: 1 } },
        ...hovering(marks.map(mark => Plot.label(mark.text))),
      }],
      {
        ...plain(traces, whenEmpty),
        hovermode: 'x unified',
        hoverdistance: 8,
        xaxis: { type: 'date', range: [stamp(from), stamp(until)], hoverformat: '%Y-%m-%d %H:%M UTC' },
        yaxis: {
          title: { text: unit }, fixedrange: true, showticklabels: traces.length > 0, showgrid: traces.length > 0, zeroline: false,
          ...reach && { autorangeoptions: { include: [-reach, reach] } },
        },
        yaxis2: { overlaying: 'y', range: [0, 1], visible: false, fixedrange: true },
        shapes: [...spans, ...marks.map(({ x, color }) => ({ ...upright, type: 'line', x0: x, x1: x, line: { color, width: 1, dash: 'dash' } }))],
      },
    ];
  }

  const plain = (traces, whenEmpty) => ({
    height: 280,
    showlegend: true,
    legend: { traceorder: 'normal', y: 1.04, itemclick: false, itemdoubleclick: false, font: { size: 11 }, tracegroupgap: 0 },
    annotations: traces.length ? [] : [{ text: whenEmpty, xref: 'paper', yref: 'paper', x: 0.5, y: 0.5, showarrow: false }],
  });

  function power(scene) {
    const levels = ['measured', 'expected', 'low0', 'high0', 'low50', 'high50', 'low80', 'high80', 'filled', 'filled_low', 'filled_high'];
    const [data, { x, ...y }] = timeFrame(scene, table => ({ ...table.power, state: table.state ?? [] }), levels);
    const kW = value => `${Say.number(value)} kW`;
    const text = x.map((_, i) => figures(
      data.state[i] && Say.state(data.state[i]),
      data.measured[i] !== null && `Measured <b>${kW(data.measured[i])}</b>`,
      data.filled?.[i] != null && `Filled <b>${kW(data.filled[i])}</b> (95 %: ${Say.number(data.filled_low[i])} to ${kW(data.filled_high[i])})`,
      data.expected[i] !== null && `Expected ${kW(data.expected[i])}`,
      data.low0?.[i] != null && `Envelope ${Say.number(data.low0[i])} to ${kW(data.high0[i])}`,
      data.wind_speed?.[i] != null && `Wind ${Say.number(data.wind_speed[i], 1)} m/s`));
    const traces = [
      ...(scene.daily ? [] : [
        ...band(x, y.low0, y.high0, 'Envelope α = 0'),
        ...band(x, y.low50, y.high50, 'α = 0.5', { layers: 2 }),
        ...band(x, y.low80, y.high80, 'α = 0.8', { layers: 3 }),
        ...band(x, y.filled_low, y.filled_high, 'Filled, 95 %', { fillcolor: 'var(--filled-band)' }),
      ]),
      ...line(x, y.expected, 'Expected', null, dotted),
      ...measured(x, y.measured, text),
      ...line(x, y.measured.map((value, i) => data.state[i] === 'curtailed' ? value : null), 'Curtailed', null, {
        mode: 'markers', marker: { color: 'var(--expected)', size: 4, symbol: 'square' },
      }),
      ...line(x, y.filled, 'Filled', null, {
        mode: 'lines+markers', line: { color: 'var(--filled)', width: 1.2, dash: 'dash' }, marker: { symbol: 'circle-open', size: 4 }, ...hovering(text),
      }),
      ...(scene.daily ? [] : outside(x, y.measured, y.low0, y.high0, 'Outside')),
    ];
    return overTime(traces, scene.relative ? 'kW from expected' : 'kW', [scene.from, scene.until],
      scene.alerts.filter(alert => !isComponent(scene.history, alert.signal)), scene.failures.filter(failure => !failure.signals.length),
      'No power in this range', scene.relative && 200);
  }

  function temperature(scene, signal) {
    const [data, { x, ...y }] = timeFrame(scene, table => table.temperatures[signal], ['measured', 'expected', 'low95', 'high95', 'low99', 'high99']);
    const at = (name, i) => Say.number(data[name][i], 1);
    const text = x.map((_, i) => data.measured[i] === null ? '' : figures(
      `Measured <b>${at('measured', i)} °C</b> (${Say.signed(data.measured[i] - data.expected[i], 1)} K)`, `Expected ${at('expected', i)} °C`,
      `95 %: ${at('low95', i)} to ${at('high95', i)} °C`, `99 %: ${at('low99', i)} to ${at('high99', i)} °C`));
    const traces = [
      ...band(x, y.low99, y.high99, '99 % band'),
      ...band(x, y.low95, y.high95, '95 % band', { layers: 2 }),
      ...line(x, y.expected, 'Expected', null, dotted),
      ...measured(x, y.measured, text),
      ...outside(x, y.measured, y.low99, y.high99, 'Outside'),
    ];
    return overTime(traces, scene.relative ? 'K from expected' : '°C', [scene.from, scene.until],
      scene.alerts.filter(alert => alert.signal === signal), failuresOf(scene, signal), 'Not judged in this range');
  }

  /** The average is evidence about a part's whole life, so this chart shows every day whatever the range. */
  function cumulative(scene, signal) {
    const { days } = scene.history;
    const { x, ...y } = frame(days, days.temperatures[signal], -Infinity, Infinity, Infinity);
    const value = { hoverinfo: null, hovertemplate: '%{y:.3f} K', connectgaps: true };
    const traces = [[95, 'var(--measured)', 'dash'], [99, 'var(--expected)', 'dot']].flatMap(([level, color, dash]) => [
      ...line(x, y[`average${level}`], `${level} % average`, color, value),
      ...line(x, y[`threshold${level}`], `${level} % threshold`, null, { ...value, line: { color, width: 1, dash } }),
    ]);
    const life = days.time.length ? [days.time[0] * 1000 - DAY, days.time.at(-1) * 1000 + DAY] : [scene.from, scene.until];
    return overTime(traces, 'K', life,
      scene.alerts.filter(alert => alert.signal === signal && alert.kind === 'end_of_life'), failuresOf(scene, signal), 'No finished day yet');
  }

  function curve(scene) {
    const table = scene.daily ? scene.history.curve : scene.history.records;
    const data = frame(table, { ...table.power, state: table.state }, scene.from, scene.until, Infinity);
    const rows = data.x.flatMap((_, i) => data.wind_speed[i] === null ? [] : [i]);
    const dots = (name, column, keep, marker) => {
      const kept = rows.filter(i => data[column][i] !== null && keep(i));
      return kept.length ? [{
        x: kept.map(i => data.wind_speed[i]), y: kept.map(i => data[column][i]), name,
        text: kept.map(i => `${Say.state(data.state[i])}, ${Say.time(data.x[i] + 'Z')}`),
        mode: 'markers', marker, hovertemplate: '<b>%{y:,.0f} kW</b> at %{x:.1f} m/s<br>%{text} UTC<extra></extra>',
      }] : [];
    };

    // The method of bins (IEC 61400-12-1), at 0.5 m/s.
    const judged = i => data.low0[i] !== null && data.expected[i] !== null;
    const bins = [...Map.groupBy(rows.filter(judged), i => Math.round(2 * data.wind_speed[i]))].sort(([a], [b]) => a - b);
    const mean = column => bins.map(([, members]) => members.reduce((sum, i) => sum + data[column][i], 0) / members.length);
    const inside = i => data.measured[i] >= data.low0[i] && data.measured[i] <= data.high0[i];
    const traces = [
      ...band(mean('wind_speed'), mean('low0'), mean('high0'), 'Envelope'),
      ...dots('Not judged', 'measured', i => !judged(i), { color: 'var(--expected)', size: 3, symbol: 'square-open', opacity: 0.6 }),
      ...dots('Measured', 'measured', i => judged(i) && inside(i), { color: 'var(--measured)', size: 3, opacity: 0.55 }),
      ...dots('Outside', 'measured', i => judged(i) && !inside(i), { symbol: 'x-thin', size: 5, line: { color: 'var(--warning)', width: 1.2 } }),
      ...dots('Filled', 'filled', () => true, { color: 'var(--filled)', size: 4, symbol: 'circle-open' }),
    ];
    return [traces, {
      ...plain(traces, 'No wind speed in this range'),
      hovermode: 'closest',
      xaxis: { title: { text: 'Wind speed, m/s' }, rangemode: 'tozero', zeroline: false },
      yaxis: { title: { text: 'kW' }, zeroline: false },
    }];
  }

  return { power, temperature, cumulative, curve, isComponent, stamp, symbols };
})();
