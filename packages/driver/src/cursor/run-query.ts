import type { Channel } from '../connection/channel';
import { Cursor } from './cursor';
import type { BindVars, QueryOptions } from './query-options';
import { cursorRequest } from './query-request';

export async function runQuery<Row>(
  channel: Channel,
  text: string,
  bindVars: BindVars | undefined,
  options: QueryOptions = {},
): Promise<Cursor<Row>> {
  const request = cursorRequest(text, bindVars, options, channel.connection.settings.timeout);
  return new Cursor<Row>(await channel.openCursor(request, options));
}
