import { z } from 'zod';

// A schema for records would copy them, and lose a key named __proto__.
const fingerprints = z.custom<Record<string, string | null>>((value) => {
  return value instanceof Object && Object.values(value).every((each) => each === null || typeof each === 'string');
});
const outputSchema = z.object({
  path: z.string(),
  language: z.string(),
  from: z.string().optional(),
  file: z.string().optional(),
  except: fingerprints.optional(),
});

export const lockSchema = z.object({
  version: z.literal(1),
  inputs: z.array(z.object({ path: z.string(), keys: fingerprints.optional(), outputs: z.array(outputSchema) })),
});
