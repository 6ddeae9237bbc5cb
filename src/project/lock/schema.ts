import { z } from 'zod';

// A schema for records would copy them, and lose a key named __proto__.
const byKey = z.custom<Record<string, string | null>>((value) => {
  return value instanceof Object && Object.values(value).every((each) => each === null || typeof each === 'string');
});
const outputSchema = z.object({
  path: z.string(),
  language: z.string(),
  from: z.string().optional(),
  file: z.string().optional(),
  written: z.string().optional(),
  edited: z.boolean().optional(),
  corrections: z.string().optional(),
  own: z.string().optional(),
  except: byKey.optional(),
});
const inputSchema = z.object({
  path: z.string(),
  outputs: z.array(outputSchema),
  keys: byKey.optional(),
  blocks: z.array(z.string()).optional(),
});

export const lockSchema = z.object({ version: z.literal([1, 2]), inputs: z.array(inputSchema) });

/** An input as the lock file has it. */
export type LockedInput = z.infer<typeof inputSchema>;
