export type { Bot } from './bot/bot.js';
export type {
  Alarm,
  Choice,
  Input,
  Message,
  Person,
  PlanRisk,
  PlanUpdate,
  Progress,
  RefMove,
  Reply,
  Surroundings,
  Unreported,
} from './bot/messages.js';
export { openCheckout, openRemote, type RemoteOptions } from './bot/open.js';
export type { BotOptions } from './bot/options.js';
export { renderBlocks } from './bot/plain-text.js';
export type { Graph } from './graph/layout.js';
export type { Block } from './reply/blocks.js';
export type { Span } from './reply/spans.js';
export type { RequestName, RequestName as IntentName, StepInput } from './specs/specs.js';
export { Problem } from './text/problem.js';
