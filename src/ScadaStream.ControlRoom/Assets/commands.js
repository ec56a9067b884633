// Asks for what a command needs, sends it, and stays with it until the monitor has applied or refused it.
'use strict';

const Commands = (() => {
  const thermal = ['overheating', 'temperature_trend', 'end_of_life'];
  const verbs = { ack: 'Acknowledge', shelve: 'Shelve', unshelve: 'Unshelve', rebaseline: 'Rebaseline' };
  const shelves = [
    [8 * HOUR, '8 hours'],
    [DAY, '1 day'],
    [7 * DAY, '7 days'],
    [30 * DAY, '30 days'],
  ];
  const pending = new Set();

  // A name lasts as long as the tab, so that the next shift does not sign with the last one's.
  let typedName = '';

  function ask(action, subject) {
    const field = (label, input) => el('label', label, input);
    const name =
      !Live.latest.user && el('input', { required: true, pattern: '.*\\S.*', maxlength: 128, value: typedName, autocomplete: 'off' });
    const reason =
      (action === 'shelve' || action === 'rebaseline') &&
      el('input', { required: action === 'shelve', pattern: '.*\\S.*', maxlength: 500 });
    const length =
      action === 'shelve' &&
      el(
        'select',
        shelves.map(([value, text]) => el('option', { value }, text)),
      );
    if (name && typedName) (reason || name).autofocus = true;
    return new Promise(resolve => {
      const dialog = el(
        'dialog',
        {
          'aria-label': verbs[action],
          onclose: () => {
            dialog.remove();
            resolve(null);
          },
        },
        el(
          'form',
          {
            onsubmit: event => {
              event.preventDefault();
              if (name) typedName = name.value.trim();
              resolve({
                reason: reason.value?.trim() || undefined,
                until: length ? new Date(Live.now() + Number(length.value)) : undefined,
              });
              dialog.close();
            },
          },
          el('h2', verbs[action]),
          el('p', el('b', subject)),
          action === 'shelve' && el('p.muted', 'Its notices are held back until the shelf ends. A critical one still comes through.'),
          action === 'rebaseline' &&
            el(
              'p.muted',
              'For after a repair. This clears the component’s alerts and restarts its cumulative average, which ' +
                'cannot be undone. It is not judged while it learns its new normal, for about three days of production.',
            ),
          name && field('Your name', name),
          reason && field(action === 'shelve' ? 'Reason' : 'What was repaired', reason),
          length && field('For', length),
          el('div.tools', el('button', { type: 'button', onclick: () => dialog.close() }, 'Cancel'), el('button.primary', verbs[action])),
        ),
      );
      document.body.append(dialog);
      dialog.showModal();
    });
  }

  async function follow(command, say) {
    const response = await fetch(Live.address('api/commands'), {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(command),
    });
    let outcome = await response.json();
    if (!response.ok) return outcome;
    for (let tries = 0; outcome.state === 'pending'; tries++) {
      if (tries === 30) say('Sent, but no processor has applied it yet. It waits on the topic.');
      await new Promise(resolve => setTimeout(resolve, tries < 30 ? 300 : 3000));
      outcome = await Live.get(`api/commands/${outcome.id}`);
    }
    return outcome;
  }

  async function send(action, target, subject, key) {
    if (pending.has(key)) return;
    const quick = (action === 'ack' || action === 'unshelve') && (Live.latest.user || typedName);
    const details = quick ? {} : await ask(action, subject);
    if (!details) return;
    const text = el('span');
    const toast = el(
      'div.card',
      text,
      el(
        'button',
        {
          type: 'button',
          onclick: () => {
            toast.remove();
            pending.delete(key);
          },
        },
        'Dismiss',
      ),
    );
    const say = words => patch(text, [el('b', `${verbs[action]} ${subject}. `), words]);
    document.getElementById('outcomes').append(toast);
    say('Sending…');
    pending.add(key);
    const outcome = await follow({ action, ...target, ...details, by: typedName }, say).catch(() => ({
      state: 'unknown',
      message: 'The connection was lost. Look at the alert before you try again.',
    }));
    pending.delete(key);
    if (outcome.state === 'applied') {
      say('Done.');
      setTimeout(() => toast.remove(), 4000);
    } else {
      // A refusal stays until it has been read.
      say(`${outcome.state === 'refused' ? 'Refused. ' : ''}${outcome.message}`);
      toast.classList.add('critical');
      document.getElementById('outcomes').append(toast);
    }
  }

  function button(action, target, subject) {
    const key = JSON.stringify([action, target]);
    return el(
      'button',
      {
        type: 'button',
        disabled: !Live.current(),
        'data-command': key,
        'aria-label': `${verbs[action]} ${subject}`,
        onclick: () => send(action, target, subject, key),
      },
      verbs[action] + (action === 'shelve' || action === 'rebaseline' ? '…' : ''),
    );
  }

  const rebaseline = (turbine, signal) =>
    Live.latest.may_command && button('rebaseline', { turbine, signal }, `${turbine}, ${Say.signal(signal).toLowerCase()}`);

  function forAlert(alert) {
    if (!Live.latest.may_command || alert.cleared) return [];
    const on = action =>
      button(action, { turbine: alert.turbine, alert: alert.alert }, `${alert.turbine}, ${Say.alert(alert).toLowerCase()}`);
    return [!alert.acknowledged_by && on('ack'), on(alert.shelved_until ? 'unshelve' : 'shelve')];
  }

  return {
    forAlert,
    rebaseline,
    forCase: alert => [...forAlert(alert), !alert.cleared && thermal.includes(alert.kind) && rebaseline(alert.turbine, alert.signal)],
    operator: () => Live.latest.user ?? typedName,
    forget: () => {
      typedName = '';
    },
  };
})();
