const DAY = 86_400_000;
const [ZERO, DASH, COLON, DOT, T, Z] = [0x30, 0x2d, 0x3a, 0x2e, 0x54, 0x5a];

/** The character code of one decimal place of a number. */
const digit = (value: number, place: number): number => ZERO + (((value / place) | 0) % 10);

/** What `toISOString` gives for the years 0 to 9999, in a sixth of the time: that took a quarter of a bulk insert. */
export function storedMoment(date: Date): string {
  const year = date.getUTCFullYear();
  const month = date.getUTCMonth() + 1;
  const day = date.getUTCDate();
  const time = date.getTime();
  const sinceMidnight = (time - Math.floor(time / DAY) * DAY) | 0;
  const hour = (sinceMidnight / 3_600_000) | 0;
  const minute = ((sinceMidnight / 60_000) | 0) % 60;
  const millis = sinceMidnight % 60_000;
  // One call makes a flat string, where joining pieces would make a tree for JSON.stringify to flatten.
  // prettier-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), DASH,
    digit(month, 10), digit(month, 1), DASH, digit(day, 10), digit(day, 1), T,
    digit(hour, 10), digit(hour, 1), COLON, digit(minute, 10), digit(minute, 1), COLON,
    digit(millis, 10_000), digit(millis, 1000), DOT, digit(millis, 100), digit(millis, 10), digit(millis, 1), Z,
  );
}
