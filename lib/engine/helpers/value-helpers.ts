import { aggregates } from './aggregates.js';
import { arrays, lists, maps, sets } from './collections.js';
import type { HelperFactory } from './helper-context.js';
import { Ids } from './ids.js';
import { json } from './json.js';
import { bools, objects } from './logic.js';
import { strings } from './strings.js';
import { uris } from './uris.js';
import { url } from './url.js';

/** The helpers for texts, collections and addresses, by the name that follows `#`. */
export const valueHelpers: Readonly<Record<string, HelperFactory>> = {
  strings,
  lists,
  sets,
  maps,
  arrays,
  objects,
  bools,
  aggregates,
  ids: () => new Ids(),
  uris,
  url,
  json,
};
