export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const WEEK = 7 * DAY;
/** Spreadsheets count days from here. */
export const SERIAL_ORIGIN = Date.UTC(1899, 11, 30);
/** They stand in for the year of dates that have none. */
export const [COMMON_YEAR, LEAP_YEAR] = [2001, 2004];

/** A reading of a calendar and a clock. Times are milliseconds from 1970 on that clock, whatever the machine's zone. */
export class Moment {
  year = 1970;
  month = 1;
  day = 1;
  hour = 0;
  minute = 0;
  second = 0;
  millisecond = 0;
  /** Milliseconds after all of that, such as the days of the year or a fraction of the hour. */
  elapsed = 0;
  /** Minutes ahead of UTC. */
  offset = 0;

  /** Times less than `overrun` past midnight are spelled as hour 24 of the day before. */
  static at(time: number, overrun = 0): Moment {
    const endsDay = modulo(time, DAY) < overrun;
    const date = new Date(endsDay ? time - DAY : time);
    const moment = new Moment();
    moment.year = date.getUTCFullYear();
    moment.month = date.getUTCMonth() + 1;
    moment.day = date.getUTCDate();
    moment.hour = endsDay ? 24 : date.getUTCHours();
    moment.minute = date.getUTCMinutes();
    moment.second = date.getUTCSeconds();
    moment.millisecond = date.getUTCMilliseconds();
    return moment;
  }

  get daysInMonth(): number {
    const { year, month } = this;
    if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
    return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  }

  get dayOfYear(): number {
    return 1 + (Date.UTC(this.year, this.month - 1, this.day) - Date.UTC(this.year, 0)) / DAY;
  }

  get weekday(): number {
    return new Date(Date.UTC(this.year, this.month - 1, this.day)).getUTCDay();
  }

  /** NaN if there is no such date or time. */
  get time(): number {
    const { year, month, day, hour, minute, second } = this;
    const valid = year >= 100 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= this.daysInMonth;
    if (!(valid && hour >= 0 && hour <= 24 && minute < 60 && second <= 60)) return Number.NaN;
    // Days from 1970, in a year that starts in March. Date.UTC is several times slower.
    const years = month > 2 ? year : year - 1;
    const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
    const days = 365 * years + leapDays + (((153 * ((month + 9) % 12) + 2) / 5) | 0) + day - 719_469;
    return days * DAY + hour * HOUR + minute * MINUTE + second * SECOND + this.millisecond + this.elapsed;
  }

  reset(year = 1970): void {
    this.year = year;
    this.month = this.day = 1;
    this.hour = this.minute = this.second = this.millisecond = this.elapsed = this.offset = 0;
  }
}

/** The year that two digits stand for, as POSIX has it. */
export const fullYear = (short: number): number => short + (short < 69 ? 2000 : 1900);

export function modulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}
