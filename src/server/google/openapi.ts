import protobuf from 'protobufjs';
import { BINDINGS, type Binding } from './bindings.ts';
import { roleFor } from './invoke.ts';
import { fieldNamed } from './read-json.ts';

export type Paths = Record<string, Record<string, object>>;
type Schemas = Record<string, object>;

const STRING = { type: 'string' };
const SCALARS: Readonly<Record<string, object>> = {
  string: STRING,
  bool: { type: 'boolean' },
  bytes: { type: 'string', contentEncoding: 'base64' },
  int32: { type: 'integer' },
  int64: { type: 'string', format: 'int64' },
  float: { type: 'number' },
};
const WELL_KNOWN: Readonly<Record<string, object>> = {
  '.google.protobuf.Timestamp': { type: 'string', format: 'date-time' },
  '.google.protobuf.Duration': STRING,
  '.google.protobuf.FieldMask': STRING,
  '.google.protobuf.Any': { type: 'object', properties: { '@type': STRING } },
};
const ERROR = {
  type: 'object',
  properties: { error: { type: 'object', properties: { code: { type: 'integer' }, message: STRING, status: STRING } } },
};

/** The REST forms of the methods that are served. */
export function describeGoogleApi(): { paths: Paths; schemas: Schemas } {
  const paths: Paths = {};
  const schemas: Schemas = { Error: ERROR };
  for (const binding of BINDINGS.filter(({ rpc }) => roleFor(rpc))) {
    const path = binding.template.replace(/\{[\w.]+=([^}]+)\}/, (_, name: string) =>
      name.replace(/(\w+)\/\*/g, '$1/{$1Id}'),
    );
    paths[path] ??= {};
    paths[path][binding.verb.toLowerCase()] = describeMethod(binding, path, schemas);
  }
  return { paths, schemas };
}

function describeMethod({ rpc, body, variable }: Binding, path: string, schemas: Schemas): object {
  const json = (schema: object): object => ({ content: { 'application/json': { schema } } });
  const bodyField = fieldNamed(rpc.request, body ?? '');
  const elsewhere = [bodyField, fieldNamed(rpc.request, variable)];
  const queried = body === '*' ? [] : rpc.request.fieldsArray.filter((field) => !elsewhere.includes(field));
  return {
    summary: rpc.name,
    tags: [rpc.api],
    'x-role': roleFor(rpc),
    parameters: [
      ...Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => ({ name, in: 'path', required: true, schema: STRING })),
      ...queried.map((field) => ({ name: field.name, in: 'query', schema: fieldSchema(field, schemas) })),
    ],
    requestBody: body && json(bodyField ? fieldSchema(bodyField, schemas) : typeSchema(rpc.request, schemas)),
    responses: {
      200: { description: rpc.response.name, ...json(typeSchema(rpc.response, schemas)) },
      default: {
        description: 'An error, with its cause and the way out.',
        ...json({ $ref: '#/components/schemas/Error' }),
      },
    },
  };
}

function typeSchema(type: protobuf.Type, schemas: Schemas): object {
  const known = WELL_KNOWN[type.fullName];
  if (known) return known;
  const name = type.fullName.replace(/^\.google\.(?:cloud\.translation\.)?/, '');
  if (!schemas[name]) {
    const properties: Schemas = {};
    schemas[name] = { type: 'object', properties };
    for (const field of type.fieldsArray) properties[field.name] = fieldSchema(field, schemas);
  }
  return { $ref: `#/components/schemas/${name}` };
}

function fieldSchema({ type, resolvedType, repeated, map }: protobuf.Field, schemas: Schemas): object {
  let one = SCALARS[type] ?? {};
  if (resolvedType instanceof protobuf.Type) one = typeSchema(resolvedType, schemas);
  else if (resolvedType) one = { type: 'string', enum: Object.keys(resolvedType.values) };
  if (map) return { type: 'object', additionalProperties: one };
  return repeated ? { type: 'array', items: one } : one;
}
