// A turbine's charts under one time range. The console and the report differ only in where the history comes from.
'use strict';

/**
 * @param load gives the history for a range, and may give more.
 * @param newest gives the time of the turbine's newest record.
 * @param alert is the story to open on, if any.
 * @param failure is the logged failure to open on, if any.
 * @param componentAction gives a button for a component's chart.
 */
function turbineCharts({ load, newest, alert, failure, days = 3, failures = [], componentAction, onHistory }) {
  const LONGEST_IN_RECORDS = 16 * DAY;
  const slow = alert?.kind === 'temperature_trend' || alert?.kind === 'end_of_life';
  const charts = el('div'),
    rangeText = el('span.muted'),
    panels = new Map(),
    rows = new Map();
  let span = days * DAY,
    end = null,
    relative = null,
    scene = null,
    asked = 0,
    busy = false;

  // An alert opens on the days that led to its last notice. Close to the present, the range goes on following the records.
  if (alert) {
    const [since, noticed] = [Date.parse(alert.since), Date.parse(alert.noticed ?? alert.since)];
    span = slow ? Math.max(60 * DAY, noticed - since + 45 * DAY) : 3 * DAY;
    end = noticed + (slow ? 14 * DAY : DAY);
    if (end >= newest()) end = null;
  }

  if (failure) end = Math.min(newest(), Date.parse(failure.time) + DAY);
  const focus = alert?.signal ?? failure?.signals[0];

  const lengths = choices(
    'Time range',
    [
      [DAY, '24 h'],
      [3 * DAY, '3 days'],
      [7 * DAY, '7 days'],
      [30 * DAY, '30 days'],
      [Infinity, 'All'],
    ],
    length => {
      span = length;
      if (length === Infinity) end = null;
      refresh();
    },
  );
  const scale = choices(
    'Scale',
    [
      [false, 'Values'],
      [true, 'From expected'],
    ],
    choice => {
      relative = choice;
      refresh();
    },
  );
  const shift = direction => () => {
    if (!scene || span === Infinity) return;
    end = scene.until + (direction * span) / 2;
    if (end >= newest()) end = null;
    refresh();
  };
  const latest = el(
    'button',
    {
      type: 'button',
      onclick: () => {
        end = null;
        refresh();
      },
    },
    'Latest',
  );
  const element = el(
    'div',
    el(
      'div.tools',
      lengths.element,
      el(
        'span.choices',
        el('button', { type: 'button', onclick: shift(-1) }, '‹ Earlier'),
        el('button', { type: 'button', onclick: shift(1) }, 'Later ›'),
        latest,
      ),
      scale.element,
      rangeText,
    ),
    charts,
  );

  // Only the charts in view are drawn; the others catch up when they are scrolled to.
  const observer = new IntersectionObserver(
    entries => {
      for (const entry of entries) panels.get(entry.target).visible = entry.isIntersecting;
      draw();
    },
    { rootMargin: '150px' },
  );

  function panel(title, figure, { timed = false, cause = false, action = null, gaps = null }) {
    const chart = el('div.chart', { role: 'group', 'aria-label': `Chart of ${title}` }),
      detail = el('span.muted');
    panels.set(chart, { figure, timed, detail, gaps });
    observer.observe(chart);
    return el(`figure.card${cause ? '.cause' : ''}`, el('figcaption', title, detail, action), chart);
  }

  function addRows(history) {
    const causeIsComponent = ChartParts.isComponent(history, focus);
    const before = rows.size;
    if (!rows.has(null)) {
      rows.set(
        null,
        el(
          'div.pair',
          panel('Power', Charts.power, { timed: true, cause: alert && !causeIsComponent }),
          panel('Power curve', Charts.curve, {}),
        ),
      );
    }
    for (const signal of Object.keys(history.records.temperatures).filter(name => !rows.has(name))) {
      const cause = focus === signal,
        life = alert?.kind === 'end_of_life';
      rows.set(
        signal,
        el(
          'div.pair',
          panel(Say.signal(signal), now => Charts.temperature(now, signal), {
            timed: true,
            cause: cause && !life,
            gaps: 'blank where not judged',
          }),
          panel('Cumulative average', now => Charts.cumulative(now, signal), { cause: cause && life, action: componentAction?.(signal) }),
        ),
      );
    }
    if (rows.size === before) return;
    const place = signal => (causeIsComponent && signal === focus ? 0 : signal === null ? 1 : 2);
    charts.append(...[...rows.keys()].sort((a, b) => place(a) - place(b) || Say.compare(a, b)).map(signal => rows.get(signal)));
  }

  function zoomed(change) {
    const [from, until] = [0, 1].map(side =>
      Date.parse(
        `${String(change[`xaxis.range[${side}]`])
          .replace(' ', 'T')
          .replace(/T\d\d$/, '$&:00')}Z`,
      ),
    );
    if (!(until > from)) return;
    [span, end] = [Math.max(HOUR, until - from), until];
    refresh();
  }

  function draw() {
    for (const [chart, state] of panels) {
      if (!scene || !state.visible || state.scene === scene) continue;
      const first = !state.scene,
        [traces, layout] = state.figure(scene);
      state.scene = scene;
      if (state.timed) patch(state.detail, [scene.daily ? 'daily means' : state.gaps]);

      // The time charts share one range, so they leave resetting it to the buttons above them.
      const shared = { doubleClick: false, modeBarButtons: [['toImage']] };
      Plot.draw(chart, traces, state.timed ? layout : { ...layout, uirevision: 1 }, state.timed ? shared : {}).then(() => {
        if (first && state.timed) chart.on('plotly_relayout', zoomed);
      });
    }
  }

  async function refresh() {
    const ticket = ++asked,
      until = end ?? newest();
    lengths.set(span);
    latest.setAttribute('aria-pressed', end === null);
    busy = true;
    try {
      const history = await load(span === Infinity ? 0 : until - span, until);
      if (ticket !== asked || !element.isConnected) return;
      const from = Math.min(until - HOUR, Math.max(until - span, Date.parse(history.first) || until - DAY));
      const inRange = table => table.time.filter(seconds => seconds * 1000 >= from && seconds * 1000 <= until).length;

      // Records are the better picture, unless most of the range has only its days left.
      const daily = until - from > LONGEST_IN_RECORDS || inRange(history.records) < inRange(history.days) * 24;
      const alerts = Alerts.fromEvents(history.events);

      // Over months the weather swamps a part's own drift, so days start out as differences from expected.
      scene = { history, from, until, daily, relative: relative ?? daily, alerts, failures };
      scale.set(scene.relative);
      patch(rangeText, [
        `${Say.time(from)} to ${Say.time(until)} UTC`,
        daily && until - from <= LONGEST_IN_RECORDS && ' · only daily means are kept for this range',
      ]);
      addRows(history);
      onHistory?.(alerts);
      draw();
    } catch (error) {
      if (ticket === asked) patch(rangeText, [el('span.toned.warning', `The charts are not up to date: ${error.message}`)]);
    } finally {
      if (ticket === asked) busy = false;
    }
  }

  // Redrawing under a held mouse button would end a zoom, and under an open label would take it away.
  const inUse = () => busy || document.querySelector('.dragcover') || charts.querySelector('.hoverlayer > *');
  return { element, refresh, inUse, close: () => observer.disconnect() };
}
