/** "Jan 2, 2027, 9:00 AM", from an ISO time or from milliseconds. */
export const dateAndTime = (time: string | number): string =>
  new Date(time).toLocaleString('en', { dateStyle: 'medium', timeStyle: 'short' });
