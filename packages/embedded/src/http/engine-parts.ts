import { compileExpression } from '../aql';
import { indexTypes } from '../search';
import type { EngineParts } from '../storage';

/** What AQL and search add to storage. */
export const ENGINE_PARTS: EngineParts = { indexTypes, compileExpression };
