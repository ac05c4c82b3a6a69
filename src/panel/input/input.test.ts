import { describe, expect, test } from 'vitest';
import { readCount, readDuration } from './amounts';
import { readTime } from './pasted-time';

const MS = Date.UTC(2024, 2, 5, 10, 0, 0, 42);

describe('a time', () => {
  // Kibana's zone is one hour ahead of UTC here.
  const read = (typed) => readTime(typed, 'Europe/Berlin', MS);
  test.each([
    ['1709632800', -42, 0],
    ['1709632800.042', 0, 0],
    ['1709632800042', 0, 0],
    ['1,709,632,800,042', 0, 0],
    ['1709632800042019', 0, 19_000],
    ['1709632800042019998', 0, 19_998],
    ['[1709632800042, 7]', 0, 0],
    ['"sort": [\n  "2024-03-05T10:00:00.042Z",\n  7\n]', 0, 0],
    ['2024-03-05T10:00:00.042019998Z', 0, 19_998],
    [' "2024-03-05T10:00:00.042Z", ', 0, 0],
    ['2024-03-05 18:00:00.042+08:00', 0, 0],
    ['2024-03-05 05:00:00.042 -0500', 0, 0],
    ['2024-03-05 10:00:00.042 +0000 UTC', 0, 0],
    ['2024-03-05 11:00:00.042', 0, 0],
    ['2024/03/05\u00A011:00:00,042', 0, 0],
    ['11:00:00,042', 0, 0],
    ['Mar 5, 2024 @ 11:00:00.042', 0, 0],
    ['March 5th 2024, 11:00:00.042', 0, 0],
    ['Mar  5 11:00:00', -42, 0],
    ['5 March 2024 at 11:00 AM', -42, 0],
    ['Tue, 05 Mar 2024 10:00:00 GMT', -42, 0],
    ['05/Mar/2024:10:00:00 +0000', -42, 0],
    ['[05/Mar/2024:10:00:00 +0000]', -42, 0],
    ['Tue Mar  5 10:00:00 UTC 2024', -42, 0],
    ['Tue Mar  5 11:00:00 2024', -42, 0],
    ['Tue Mar 05 2024 05:00:00 GMT-0500 (Eastern Standard Time)', -42, 0],
    ['20240305T100000Z', -42, 0],
    ['20240305T120000.042+0200', 0, 0],
    ['20240305110000', -42, 0],
    ['20240305110000042', 0, 0],
    ['20240305-110000', -42, 0],
    ['20240305 11:00:00', -42, 0],
    ['2024-03-05 12:00:00 (UTC+02:00)', -42, 0],
    ['2024-03-05 12:00:00 (UTC+02:00) Athens, Bucharest', -42, 0],
    ['2024-03-05 11:00:00 Europe/Berlin', -42, 0],
    ['2024-03-05 05:00:00 America/New_York', -42, 0],
    ['Mar 5, 2024 5:00 AM (America/New_York)', -42, 0],
    ['2024-03-05T19:00:00.042+09:00[Asia/Tokyo]', 0, 0],
  ])('%s', (typed, ms, nanos) => {
    expect(read(typed).value).toMatchObject({ ms: MS + ms, nanos });
  });

  test.each([
    ['03/05/2024', /ambiguous.*March 5 or May 3/],
    ['03/05/2024 10:00', /ambiguous/],
    ['2024-02-30 10:00', /no such date/],
    ['2024-03-05 25:00', /no such date or time/],
    ['2024-03-05 10:00 CST', /“CST” is unknown or ambiguous/],
    ['2024-03-05 10:00 Mars/Olympus', /unknown or ambiguous/],
    ['2024-03-31 02:30', /skipped/],
    ['1969-12-31T00:00:00Z', /1970/],
    ['12345', /too few digits/],
    ['', /Paste a time/],
    ['5 past noon', /not a time/],
  ])('%s gets a message', (typed, message) => {
    expect(read(typed).problem).toMatch(message);
  });

  test('a date that can be read only one way is read', () => {
    expect(['25/03/2024', '03/25/2024', 'August 1st 2024'].map((typed) => read(typed).value.ms)).toEqual([
      Date.UTC(2024, 2, 24, 23),
      Date.UTC(2024, 2, 24, 23),
      Date.UTC(2024, 6, 31, 22),
    ]);
  });

  test.each([
    ['02:01:29 UTC', '2023-03-02T02:12:00Z', '2023-03-02T02:01:29Z'],
    ['23:58 UTC', '2023-03-02T00:05:00Z', '2023-03-01T23:58:00Z'],
    ['23:58', '2023-03-02T05:05:00Z', '2023-03-02T04:58:00Z'],
    ['09:00', '2023-03-02T04:00:00Z', '2023-03-01T14:00:00Z'],
  ])('%s, in New York with the first hit at %s', (typed, firstHit, meant) => {
    expect(readTime(typed, 'America/New_York', Date.parse(firstHit)).value.ms).toBe(Date.parse(meant));
  });

  test('a time that clocks showed twice says which it took', () => {
    expect(read('2024-10-27 02:30').value).toMatchObject({
      ms: Date.UTC(2024, 9, 27, 0, 30),
      how: expect.stringContaining('first'),
    });
  });
});

test.each([
  ['50', 50],
  [' 50 ', 50],
  ['1,000', 1000],
  ['10 000', 10_000],
  ['５０', 50],
  ['0', 0],
])('the count %s', (typed, value) => {
  expect(readCount(typed)).toEqual({ value });
});

test.each([
  ['', /whole number/],
  ['-1', /negative/],
  ['10,001', /over the limit of 10,000/],
  ['1.5', /not a whole number/],
  ['1e3', /not a whole number/],
])('the count “%s” gets a message', (typed, message) => {
  expect(readCount(typed).problem).toMatch(message);
});

test.each([
  ['30', 30_000],
  ['30 s', 30_000],
  ['within 30s', 30_000],
  ['500ms', 500],
  ['1,5 min', 90_000],
  ['1m30s', 90_000],
  ['2 Hours', 7_200_000],
  ['', undefined],
])('the length of time “%s”', (typed, value) => {
  expect(readDuration(typed)).toEqual({ value });
});

test.each(['0', '-5 s', 'soon', '5 fortnights'])('“%s” is no length of time', (typed) => {
  expect(readDuration(typed).problem).toMatch(/not a length of time/);
});
