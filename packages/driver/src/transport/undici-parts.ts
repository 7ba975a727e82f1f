type Parts = Pick<typeof import('undici'), 'Client' | 'buildConnector'>;

/** undici's entry also loads fetch, WebSocket, caches and mocks, which is most of its loading time. */
function loadParts(): Parts {
  try {
    return {
      Client: require('undici/lib/dispatcher/client.js'),
      buildConnector: require('undici/lib/core/connect.js'),
    };
  } catch {
    // Those paths are no promise of undici's, so a later release may move them.
    return require('undici') as Parts;
  }
}

export const undici = loadParts();
