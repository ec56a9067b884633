// Alerts as stories: the events of one episode folded into the shape that a status gives a standing alert.
'use strict';

const Alerts = (() => {
  function fromEvents(events) {
    const stories = new Map();
    for (const event of events) {
      const { alert, turbine, kind, signal, time, transition } = event;
      if (!stories.has(alert)) stories.set(alert, { alert, turbine, kind, signal, since: time, events: [] });
      const story = stories.get(alert);
      story.events.push(event);
      story.severity = event.severity;
      if (transition !== 'cleared' || !story.message) Object.assign(story, { message: event.message, action: event.action });
      if (transition === 'raised' || transition === 'escalated') {
        Object.assign(story, { noticed: time, acknowledged_by: null, shelved_until: null });
      }
      if (transition === 'acknowledged') story.acknowledged_by = event.by;
      if (transition === 'shelved' || transition === 'unshelved') story.shelved_until = event.until;
      if (transition === 'cleared') story.cleared = time;
    }
    return [...stories.values()];
  }

  const waiting = alert => !alert.acknowledged_by && !alert.shelved_until && !alert.cleared;
  const urgency = alert => (!alert || alert.shelved_until ? 0 : 2 * Say.rank(alert.severity) + waiting(alert));
  const newestFirst = (a, b) => Date.parse(b.since) - Date.parse(a.since) || Say.compare(a.alert, b.alert);
  const worstFirst = (a, b) => urgency(b) - urgency(a) || newestFirst(a, b);

  const standing = alert =>
    alert.cleared
      ? `Cleared ${Say.time(alert.cleared)}`
      : alert.shelved_until
        ? `Shelved until ${Say.time(alert.shelved_until)}`
        : alert.acknowledged_by
          ? `Acknowledged by ${alert.acknowledged_by}`
          : 'Standing';

  /** @param actions gives an alert's buttons; a report has none. */
  function table({ actions, withTurbine = true, page }) {
    const headings = ['Severity', withTurbine && 'Turbine', 'Alert', 'Raised (UTC)', 'Status'].filter(Boolean).map(text => el('th', text));
    if (actions) headings.push(el('th', el('span.unseen', 'Actions')));
    return liveTable(
      'Alerts',
      headings,
      alert => alert.alert,
      alert => [
        el('td', Say.badge(alert)),
        withTurbine && el('td.name', el('a', { href: Say.link(alert.turbine) }, alert.turbine)),
        el('td.story', el('a', { href: Say.link(alert.turbine, alert.alert) }, el('b', Say.alert(alert)), el('small', alert.message))),
        el('td.nowrap', Say.time(alert.since)),
        el(`td.by${waiting(alert) ? '' : '.muted'}`, actions && waiting(alert) ? 'Unacknowledged' : standing(alert)),
        actions && el('td.actions', actions(alert)),
      ],
      page,
    );
  }

  function filters(onChange, placeholder) {
    const search = el('input', { type: 'search', placeholder, 'aria-label': placeholder, size: 28, oninput: onChange });
    const severity = select(
      'Severity',
      [['', 'Any severity'], ...['critical', 'warning', 'advisory'].map(s => [s, Say.word(s)])],
      onChange,
    );
    const kind = select('Kind', [['', 'Any kind'], ...Object.entries(Say.kinds)], onChange);
    const text = () => search.value.trim().toLowerCase();
    return {
      elements: [search, severity, kind],
      text,
      keep: alert =>
        (!severity.value || alert.severity === severity.value) &&
        (!kind.value || alert.kind === kind.value) &&
        alert.turbine.toLowerCase().includes(text()),
    };
  }

  const step = event =>
    el(
      'li',
      `${Say.time(event.time)} · ${Say.word(event.transition)}`,
      event.by && ` by ${event.by}`,
      event.until && ` until ${Say.time(event.until)}`,
      event.by ? event.reason && `: ${event.reason}` : event.transition !== 'unshelved' && `: ${event.message}`,
    );

  /** The alert that a turbine's view was opened on, with what to do about it and all that has happened to it. */
  const card = (alert, actions) =>
    el(
      `section.card.case.${alert.cleared ? 'quiet' : alert.severity}`,
      { 'aria-label': 'Selected alert' },
      el(
        'div.tools',
        Say.badge(alert),
        el('b', Say.alert(alert)),
        el('span.muted', standing(alert)),
        el('span.push.actions', actions?.(alert)),
      ),
      el('p', alert.message, ' ', el('b', alert.action)),
      alert.events?.length > 1
        ? el('ol', { tabindex: 0 }, alert.events.toReversed().map(step))
        : el('p.muted', `Raised ${Say.time(alert.since)} UTC`),
    );

  return { fromEvents, waiting, urgency, newestFirst, worstFirst, standing, table, filters, card };
})();
