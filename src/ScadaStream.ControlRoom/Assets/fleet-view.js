// Every turbine on one line, the worst first.
'use strict';

function fleetView() {
  const judged = turbine => turbine.power !== null && turbine.expected_power !== null;
  const shortfall = turbine => (judged(turbine) ? turbine.expected_power - turbine.power : -Infinity);
  const has = (turbine, test) => turbine.alerts.find(alert => !alert.shelved_until && test(alert));

  // A turbine that cannot be seen ranks just below a warning. Ties go by name, so that rows do not jump with every record.
  const trouble = turbine =>
    Math.max(
      Alerts.urgency(turbine.alerts[0]),
      Live.stale(turbine) ? 3.5 : 0,
      turbine.state === 'stopped' ? 1 : 0,
      turbine.alerts.length ? 0.5 : 0,
    );
  const orders = { worst: trouble, shortfall, heat: turbine => turbine.worst?.excess_k ?? -Infinity, name: () => 0 };

  const search = el('input', {
    type: 'search',
    placeholder: 'Find a turbine, state or alert',
    'aria-label': 'Find a turbine',
    size: 32,
    oninput: update,
  });
  const order = select(
    'Order',
    [
      ['worst', 'Worst first'],
      ['shortfall', 'Power shortfall'],
      ['heat', 'Warmest component'],
      ['name', 'Name'],
    ],
    update,
  );
  const tiles = el('div.tiles'),
    count = el('span.muted');
  let fullScale = 1;

  function gauge(turbine) {
    const share = kW => `${Math.round((100 * Math.max(0, kW)) / fullScale)}%`;
    return el(
      'span.gauge',
      { 'aria-hidden': 'true' },
      el('i', { style: `width: ${share(turbine.power ?? 0)}` }),
      turbine.expected_power !== null && el('b', { style: `left: ${share(turbine.expected_power)}` }),
    );
  }

  function cells(turbine) {
    const [alert, ...others] = turbine.alerts,
      { worst } = turbine,
      stale = Live.stale(turbine);
    const tone = cause => (cause ? `.toned.${cause.severity}` : '');
    const kW = value => (value === null ? '–' : Say.number(value));
    const old = stale ? '.muted' : '';
    return [
      el('td.name', el('a', { href: Say.link(turbine.turbine) }, turbine.turbine)),
      el(
        'td.story',
        alert
          ? [
              Say.badge(alert),
              el(
                'a',
                { href: Say.link(turbine.turbine, alert.alert), title: alert.message },
                alert.kind === 'sensor_fault' || alert.signal !== worst?.signal ? Say.alert(alert) : Say.kind(alert.kind),
              ),
              alert.shelved_until && el('span.muted', ' (shelved)'),
              others.length > 0 && el('span.muted', ` +${others.length} more`),
            ]
          : el('span.muted', stale ? 'No recent data' : 'No alerts'),
      ),
      el(`td${old}`, Say.state(turbine.state)),
      el(`td.number${old}`, turbine.power_reconstructed && el('i.muted', 'filled '), kW(turbine.power)),
      el('td.number.muted', kW(turbine.expected_power)),
      el('td', gauge(turbine)),
      el(
        `td.number${tone(has(turbine, a => a.kind === 'underperformance')) || old}`,
        judged(turbine) ? Say.signed(-shortfall(turbine)) : '–',
      ),
      el(`td.nowrap${old}`, worst ? Say.signal(worst.signal) : '–'),
      el(
        `td.number${tone(worst && has(turbine, a => a.signal === worst.signal)) || old}`,
        worst ? `${Say.signed(worst.excess_k, 1)} K` : '',
      ),
      el(
        'td.number',
        { title: `Newest record ${Say.time(turbine.time)} UTC` },
        stale ? el('span.badge.warning.stale', `Stale, ${Say.span(Live.age(turbine))}`) : el('span.muted', Say.span(Live.age(turbine))),
      ),
    ];
  }

  const table = liveTable(
    'Fleet',
    [
      el('th', 'Turbine'),
      el('th', 'Worst alert'),
      el('th', 'State'),
      el('th.number', 'Power, kW'),
      el('th.number', 'Expected'),
      el('th', el('span.unseen', 'Power against expected')),
      el('th.number', 'Difference'),
      el('th', { colspan: 2, title: 'The component that has run furthest above normal over the last days' }, 'Worst component'),
      el('th.number', 'Age of data'),
    ],
    turbine => turbine.turbine,
    cells,
  );

  function summary(turbines) {
    const tile = (tone, value, label) => el(`div.card.tile${tone ? `.${tone}` : ''}`, el('b', value), el('span', label));
    const fresh = turbines.filter(turbine => !Live.stale(turbine)),
      stale = turbines.length - fresh.length;
    const sum = (some, field) => some.reduce((total, turbine) => total + (turbine[field] ?? 0), 0);
    const comparable = fresh.filter(judged),
      expected = sum(comparable, 'expected_power');
    const producing = fresh.filter(({ state }) => state === 'producing' || state === 'curtailed').length;
    const standing = Live.standing().filter(alert => !alert.shelved_until);
    return [
      ...['critical', 'warning', 'advisory'].map(severity => {
        const alerts = standing.filter(alert => alert.severity === severity),
          waiting = alerts.filter(Alerts.waiting).length;
        return tile(
          alerts.length && severity,
          Say.number(alerts.length),
          Say.word(severity) + (waiting ? `, ${Say.number(waiting)} unacknowledged` : ''),
        );
      }),
      tile(stale && 'warning', Say.number(stale), 'With stale data'),
      tile(null, Say.number(producing), `Producing, of ${Say.number(turbines.length)}`),
      tile(
        null,
        fresh.length ? `${Say.number(sum(fresh, 'power') / 1000, 1)} MW` : '–',
        expected > 0 ? `Power, ${Say.number((100 * sum(comparable, 'power')) / expected)} % of expected` : 'Power',
      ),
    ];
  }

  function update() {
    const turbines = [...Live.turbines.values()],
      text = search.value.trim().toLowerCase();
    fullScale = turbines.reduce((most, turbine) => Math.max(most, turbine.power, turbine.expected_power), fullScale);
    const words = turbine => [
      turbine.turbine,
      Say.state(turbine.state),
      Live.stale(turbine) ? 'stale' : '',
      ...turbine.alerts.flatMap(a => [a.severity, Say.alert(a)]),
    ];
    const found = turbines
      .filter(turbine => !text || words(turbine).some(word => word.toLowerCase().includes(text)))
      .map(turbine => [orders[order.value](turbine), turbine])
      .sort(([a, one], [b, other]) => b - a || Say.compare(one.turbine, other.turbine));
    patch(tiles, turbines.length ? summary(turbines) : []);
    patch(count, [(text ? `${Say.number(found.length)} of ` : '') + Say.count(turbines.length, 'turbine')]);
    table.show(
      found.map(([, turbine]) => turbine),
      turbines.length ? 'No turbine matches.' : 'No turbine has reported yet.',
    );
  }

  return {
    title: 'Fleet',
    element: el('div.fleet', el('h1.unseen', 'Fleet'), tiles, el('div.tools', search, order, count), table.element),
    update,
  };
}
