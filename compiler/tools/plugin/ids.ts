/** How a bundler names a query: its path, and perhaps a suffix, as in `./q.fo?v=1`. */

export const QUERY_ID = /\.fo(?:[?#][^/\\]*)?$/;

/** These ask the bundler for the file's text or address, and not for its module. */
export const ASSET_ID = /\.fo\?(?:.*&)?(?:raw|url|inline|no-inline)(?:[&=#]|$)/;

export const pathOf = (id: string): string => id.replace(QUERY_ID, ".fo");
