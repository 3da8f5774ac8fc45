// Numbers and times as text.

export const absent = "–";
const minusSign = "−";

// Below a tenth of a percent, two decimals would leave one significant digit at most.
const smallMove = 0.001;

// The longest comes first.
const timeUnits = [
  { name: "y", seconds: 31_557_600 },
  { name: "d", seconds: 86_400 },
  { name: "h", seconds: 3600 },
  { name: "min", seconds: 60 },
];

/** @param {number | undefined} value */
export function probability(value) {
  return value === undefined ? absent : `${(100 * value).toFixed(1)}%`;
}

/**
 * A return, with more decimals where its symbol's moves are as small as those of a short bar.
 * @param {number | undefined} value
 * @param {number | undefined} typical The size of the symbol's moves, such as its volatility.
 */
export function percent(value, typical = value) {
  if (value === undefined) {
    return absent;
  }

  const isSmall = typical && Math.abs(typical) < smallMove;
  const digits = (100 * value).toFixed(isSmall ? 4 : 2);
  return `${digits.replace("-", minusSign)}%`;
}

/**
 * The tail probability of a VaR or a CTE, such as "1%" or "2.5%".
 * @param {number} value
 */
export function level(value) {
  return `${significant(100 * value)}%`;
}

/** @param {number} value */
export function count(value) {
  return value.toLocaleString("en");
}

/**
 * A number of returns, such as "1 return" or "1,000 returns".
 * @param {number} value
 */
export function returns(value) {
  return `${count(value)} ${value === 1 ? "return" : "returns"}`;
}

/**
 * Five significant digits, without trailing zeros.
 * @param {number} value
 */
export function significant(value) {
  const rounded = Number(value.toPrecision(5));
  return String(rounded);
}

/**
 * A time in UTC, as on the topics. Midnight stands for a whole day, and is shown as the date alone.
 * @param {string} iso
 */
export function time(iso) {
  const date = iso.slice(0, 10);
  const timeOfDay = iso.slice(11, 19);
  return iso.endsWith("T00:00:00Z") ? date : `${date} ${timeOfDay}`;
}

/**
 * How long ago a time was.
 * @param {string} iso
 * @param {number} now In milliseconds, as from Date.now.
 */
export function age(iso, now) {
  const seconds = Math.max(0, (now - Date.parse(iso)) / 1000);
  return roughDuration(seconds);
}

/**
 * A length of time in the longest unit of which it has at least two.
 * @param {number} seconds
 */
export function roughDuration(seconds) {
  for (const unit of timeUnits) {
    if (seconds >= 2 * unit.seconds) {
      return `${Math.floor(seconds / unit.seconds)} ${unit.name}`;
    }
  }

  return `${Math.floor(seconds)} s`;
}

/**
 * A length of time in its two longest units, such as "2 h 5 min".
 * @param {number} seconds
 */
export function duration(seconds) {
  const units = [...timeUnits, { name: "s", seconds: 1 }];
  const [longer, shorter] = units.filter((unit) => unit.seconds <= seconds);
  if (shorter === undefined) {
    return `${Math.floor(seconds)} s`;
  }

  const whole = Math.floor(seconds / longer.seconds);
  const rest = Math.floor((seconds % longer.seconds) / shorter.seconds);
  return `${whole} ${longer.name} ${rest} ${shorter.name}`;
}
