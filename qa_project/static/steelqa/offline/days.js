// Dates in the project's time zone and the reader's calendar. `place` is anything with `time_zone` and `calendar`.
import { language } from "./device.js";
import { count } from "./text.js";

const DATE = { year: "numeric", month: "2-digit", day: "2-digit" };
const TIME = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" };
const formats = {};

function parts(moment, timeZone, calendar) {
  const format = (formats[`${timeZone} ${calendar}`] ??= new Intl.DateTimeFormat("en", { ...DATE, ...TIME, timeZone, calendar }));
  return Object.fromEntries(format.formatToParts(moment).map(({ type, value }) => [type, value]));
}

const inDigits = (text) => text.replace(/\d/g, (digit) => count(Number(digit)));

export function isoDay(moment, place) {
  const { year, month, day } = parts(moment, place.time_zone, "gregory");
  return `${year}-${month}-${day}`;
}

/** A day that the inspector typed in the Jalali calendar is shown as typed. */
export function shownDay(text, place) {
  const moment = /^(19|2\d)\d\d-\d\d-\d\d$/.test(text) ? Date.parse(`${text}T12:00Z`) : NaN;
  const isJalali = place.calendar ? place.calendar === "jalali" : language === "fa";
  if (Number.isNaN(moment) || !isJalali) return inDigits(text);
  const { year, month, day } = parts(moment, "UTC", "persian");
  return inDigits(`${year}/${month}/${day}`);
}

export function shownMoment(moment, place) {
  const { hour, minute } = parts(moment, place.time_zone, "gregory");
  return `\u202d${shownDay(isoDay(moment, place), place)} ${inDigits(`${hour}:${minute}`)}\u202c`;
}
