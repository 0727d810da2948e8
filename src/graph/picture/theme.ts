import type { Mark } from '../layout.js';
import type { Type } from './lettering.js';

/** A phone shows the picture at about half this width, which leaves the subjects 13 points high. */
export const WIDTH = 720;
export const MARGIN = 16;
export const PADDING = 20;

export const COLOURS = {
  canvas: '#e6eaf0',
  card: '#ffffff',
  rule: '#e6eaf0',
  ink: '#1b2230',
  muted: '#566072',
  blue: '#1d5bd0',
  paleBlue: '#dfeaff',
  grey: '#e9ecf1',
  paleViolet: '#eee4ff',
  violet: '#6531c0',
  amber: '#ffc53d',
  paleAmber: '#fff8e3',
  green: '#14783a',
  paleGreen: '#ebf8ee',
  red: '#c22533',
  paleRed: '#fef1f1',
} as const;

/** No green, red or amber: those say what the plan does. */
export const LANE_COLOURS = ['#2f6fe4', '#9452e0', '#0e93a8', '#d1499b', '#5b6b86', '#a06a3c', '#3b3f9e', '#62aef0'];

export const MARK_COLOURS: Record<Mark, string | null> = { plain: null, new: COLOURS.green, abandoned: COLOURS.red };

export const TYPES = {
  title: { size: 30, weight: 'bold' },
  subject: { size: 27, weight: 'normal' },
  label: { size: 24, weight: 'bold' },
  small: { size: 22, weight: 'normal' },
} as const satisfies Record<string, Type>;
