import { dateFromNumber, dateToNumber, daysBetween, daysInMonth } from '../../../../lib/dates.js';

/** The century digit of CYYMMDD counts from 1900. */
const CENTURY_ZERO = 19_000_000;

export function toCyymmdd(date: string): string {
  return String(dateToNumber(date) - CENTURY_ZERO);
}

export function fromCyymmdd(value: string): string | null {
  const number = Number(value);
  return number > 0 && number < 2_000_000 ? dateFromNumber(number + CENTURY_ZERO) : null;
}

export function toYyddd(date: string): string {
  const day = daysBetween(`${date.slice(0, 4)}-01-01`, date) + 1;
  return String(Number(date.slice(2, 4)) * 1000 + day);
}

export function isYyddd(value: string): boolean {
  const day = Number(value) % 1000;
  return day >= 1 && day <= 337 + daysInMonth(2000 + Math.trunc(Number(value) / 1000), 2);
}

export function toYymmdd(date: string): string {
  return date.slice(2).replaceAll('-', '');
}

export function isYymmdd(value: string): boolean {
  return /^\d{6}$/.test(value) && dateFromNumber(20_000_000 + Number(value)) !== null;
}

/** A pay year or a pay period, as the records hold it. */
export function twoDigits(value: number): string {
  return String(value % 100).padStart(2, '0');
}
