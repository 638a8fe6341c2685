import { DateTime, Duration, Interval } from 'luxon';

const start = DateTime.fromISO('2024-03-09T10:00:00', { zone: 'America/New_York', locale: 'en-US' });
const end = start.plus(Duration.fromObject({ days: 2, hours: 3 }));
console.log(end.toISO(), end.toFormat('cccc d LLLL yyyy'), end.diff(start, ['days', 'hours']).toObject());
console.log(
  end.toLocaleString(DateTime.DATETIME_FULL),
  end.startOf('week').toObject(),
  end.set({ weekNumber: 1 }).toISODate(),
);
console.log(
  Interval.fromDateTimes(start, end)
    .splitBy({ hours: 20 })
    .map((part) => part.length('hours')),
);
console.log(
  DateTime.fromFormat('31 Feb 2023', 'd LLL yyyy', { locale: 'en-US' }).invalidReason,
  Duration.fromISO('PT90M').rescale().toISO(),
);
console.log(JSON.stringify({ end }), end.toRelative({ base: start }));
