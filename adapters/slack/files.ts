import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger, webApi } from '@slack/bolt';
import type { Picture } from '../../src/team/chat.js';
import { plainLine } from './controls.js';
import type { Uploaded } from './render.js';

const PROCESSING_PAUSES_MS = [250, 500, 750, 1000, 1500, 2000];
const ALT_TEXT_LIMIT = 1000;

/** Uploads files. A failure is logged and returned, never thrown, because the reply's text must still be sent. */
export class Files {
  constructor(
    private readonly client: webApi.WebClient,
    private readonly logger: Logger,
  ) {}

  /** Uploads the picture without sharing it to a channel, so that it shows only inside the message. */
  async upload(picture: Picture): Promise<Uploaded | undefined> {
    try {
      const alt_txt = plainLine(picture.alt, ALT_TEXT_LIMIT);
      const { files } = await this.client.filesUploadV2({ file: picture.png, filename: 'graph.png', alt_txt });
      const fileId = files[0]?.files?.[0]?.id;
      if (!fileId) throw new Error('Slack named no file');
      await this.awaitProcessing(fileId);
      return { picture, fileId };
    } catch (error) {
      this.logger.warn('The picture was not uploaded:', error);
      return undefined;
    }
  }

  async attach(content: string, channel: string, threadTs: string | undefined): Promise<boolean> {
    const file = { content, filename: 'full-reply.txt', title: 'The full reply', channel_id: channel };
    try {
      await this.client.filesUploadV2(threadTs ? { ...file, thread_ts: threadTs } : file);
      return true;
    } catch (error) {
      this.logger.warn('The full reply was not attached:', error);
      return false;
    }
  }

  /** Slack refuses to show a file until it has worked out its type. */
  private async awaitProcessing(file: string): Promise<void> {
    for (const pause of PROCESSING_PAUSES_MS) {
      if ((await this.client.files.info({ file })).file?.mimetype) return;
      await sleep(pause);
    }
  }
}
