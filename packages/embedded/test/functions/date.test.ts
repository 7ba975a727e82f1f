import { call, fails, testCalls, warns } from './support';

describe('reading dates', () => {
  testCalls([
    ['DATE_ISO8601', ['2015'], '2015-01-01T00:00:00.000Z'],
    ['DATE_ISO8601', ['15-2-31Z'], '0015-03-03T00:00:00.000Z'],
    ['DATE_ISO8601', ['2020-01-01 10:00:00.123456-02:30'], '2020-01-01T12:30:00.123Z'],
    ['DATE_ISO8601', [2016, '2', 32, 26], '2016-03-04T02:00:00.000Z'],
    ['DATE_TIMESTAMP', [2016, 12, -1], warns(1572)],
    ['DATE_TIMESTAMP', [2016, 12], warns(1542)],
    ['DATE_TIMESTAMP', [253402300800000], warns(1572)],
    ['DATE_TIMESTAMP', ['2020-13-01'], warns(1572)],
    ['DATE_YEAR', [null], warns(1542)],
    ['IS_DATESTRING', ['2020-01-01T24:00'], false],
    ['IS_DATESTRING', [0], false],
  ]);
});

describe('parts', () => {
  testCalls([
    ['DATE_DAYOFYEAR', ['2020-12-31'], 366],
    ['DATE_ISOWEEKYEAR', ['2021-01-03'], { week: 53, year: 2020 }],
    ['DATE_LEAPYEAR', ['1900'], false],
    ['DATE_DAYS_IN_MONTH', ['2000-02'], 29],
    ['DATE_QUARTER', ['2023-12-31T23:00Z', 'Europe/Berlin'], 1],
    ['DATE_MINUTE', [0, 'Asia/Kolkata'], 30],
    ['DATE_FORMAT', ['2016-03-01T04:05:06.007', '%www %dd.%mm.%yyyy %hh:%ii:%ss,%fff'], 'Tue 01.03.2016 04:05:06,007'],
    ['DATE_FORMAT', ['0987-03-01', '%yyyyyy %yy %mmmm %xxx %q %a %l'], '+000987 87 March 060 1 31 0'],
    ['DATE_FORMAT', [0, '%m%&month %% %t %z%'], '1month % 0 1970-01-01T00:00:00.000Z'],
  ]);
});

describe('arithmetic', () => {
  testCalls([
    ['DATE_ADD', ['2021-01-31', 1, 'month'], '2021-03-03T00:00:00.000Z'],
    ['DATE_ADD', ['2021-01-01', 1.5, 'Y'], '2022-07-01T00:00:00.000Z'],
    ['DATE_ADD', ['2000-01-01', 'P1Y2M3W4DT5H6M7.89S'], '2001-03-26T05:06:07.890Z'],
    ['DATE_ADD', ['2023-03-25T23:00Z', 'P1D', 'Europe/Berlin'], '2023-03-26T22:00:00.000Z'],
    ['DATE_ADD', [0, 'P'], warns(1572)],
    ['DATE_ADD', [0, 1, 'eons'], warns(1572)],
    ['DATE_ADD', [0, 1e300, 'years', 'UTC'], warns(1572)],
    ['DATE_SUBTRACT', ['2016-03-01', 1, 'd'], '2016-02-29T00:00:00.000Z'],
    ['DATE_DIFF', ['2020-01-02T12:00', '2020-01-01', 'days'], -2],
    ['DATE_DIFF', ['2020-01-02T12:00', '2020-01-01', 'days', true], -1.5],
    ['DATE_DIFF', ['2023-03-25T23:00Z', '2023-03-26T23:00Z', 'h', 'Europe/Berlin'], 25],
    ['DATE_COMPARE', ['1985-04-04', '2020-04-04T10:00', 'months', 'days'], true],
    ['DATE_COMPARE', ['1985-04-04', '2020-04-04', 'y'], false],
    ['DATE_COMPARE', ['2020-01-01T23:30', '2020-01-02', 'd', 'Europe/Berlin'], true],
    ['DATE_COMPARE', [0, 0, 'days', 'years'], warns(1542)],
    ['DATE_TRUNC', ['2017-02-03T04:05', 'month'], '2017-02-01T00:00:00.000Z'],
    ['DATE_TRUNC', [0, 'week'], warns(1572)],
    ['DATE_ROUND', ['2023-03-25T23:55Z', 1, 'day', 'Europe/Berlin'], '2023-03-25T23:00:00.000Z'],
    ['DATE_ROUND', [0, 1, 'month'], warns(1542)],
  ]);
});

describe('time zones', () => {
  testCalls([
    ['DATE_UTCTOLOCAL', ['2020-03-15', 'America/New_York'], '2020-03-14T20:00:00.000'],
    ['DATE_UTCTOLOCAL', ['2020-03-15', 'UTC'], '2020-03-15T00:00:00.000Z'],
    ['DATE_LOCALTOUTC', ['2023-03-26T03:00', 'Europe/Berlin'], '2023-03-26T01:00:00.000Z'],
    ['DATE_LOCALTOUTC', ['2023-03-26T02:30', 'Europe/Berlin'], fails(4)],
    ['DATE_LOCALTOUTC', ['2023-10-29T02:30', 'Europe/Berlin'], fails(4)],
    ['DATE_HOUR', [0, 'Mars/Olympus'], fails(4)],
    ['DATE_HOUR', [0, 'PST'], fails(4)],
    ['DATE_HOUR', [0, 'Europe/berlin'], fails(4)],
    ['DATE_HOUR', [0, 1], warns(1542)],
    ['DATE_TIMEZONES', [], expect.arrayContaining(['Europe/Berlin', 'Asia/Kolkata', 'UTC'])],
  ]);
});

test.each([
  ['Europe/Berlin', 'CEST', '2021-03-28T01:00:00.000Z', '2021-10-31T01:00:00.000Z', true, 7200],
  ['Asia/Tokyo', 'JST', '1951-09-08T15:00:00.000Z', null, false, 32400],
  ['Asia/Kathmandu', '+0545', '1985-12-31T18:30:00.000Z', null, false, 20700],
])('the zone information of %s', (zone, name, begin, end, dst, offset) => {
  expect(call('DATE_UTCTOLOCAL', '2021-07-01', zone, true).zoneInfo).toEqual({ name, begin, end, dst, offset });
});
