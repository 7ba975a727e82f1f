/** The release of ArangoDB whose answers the engine gives. */
export const SERVER_VERSION = '3.12.10';
