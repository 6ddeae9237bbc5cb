import protobuf from 'protobufjs';
import { cached } from '../../core/collections.ts';
import { isJsonObject } from '../../core/json.ts';
import { invalid, type StatusError } from '../jobs/status.ts';

export type Fields = Record<string, unknown>;

/** Google Distributed Cloud's names for the same fields. */
const ALIASES: Readonly<Record<string, string>> = {
  s3source: 'gcssource',
  s3destination: 'gcsdestination',
  s3inputsource: 'gcsinputsource',
};

const fieldsByKey = new Map<protobuf.Type, Map<string, protobuf.Field>>();

const keyOf = (name: string): string => name.replaceAll('_', '').toLowerCase();

/** By its name in camelCase or snake_case. */
export function fieldNamed(type: protobuf.Type, name: string): protobuf.Field | undefined {
  if (Object.hasOwn(type.fields, name)) return type.fields[name];
  const fields = cached(fieldsByKey, type, () => new Map(type.fieldsArray.map((field) => [keyOf(field.name), field])));
  const key = keyOf(name);
  return fields.get(key) ?? fields.get(ALIASES[key] ?? '');
}

/**
 * Checks JSON against a message, and gives it the shape that gRPC's decoder does. The serializer's own reader will not
 * do: it drops what it does not know, so a misspelt glossary would be ignored in silence.
 */
export function readMessage(type: protobuf.Type, json: unknown, place = ''): Fields {
  if (type.name === 'FieldMask' && !isJsonObject(json))
    return { paths: [json].flat().flatMap((paths) => String(paths).split(',')) };
  if (type.name === 'Duration' && typeof json === 'string' && /^\d+(?:\.\d+)?s$/.test(json))
    return { seconds: Number.parseFloat(json) };
  if (!isJsonObject(json)) throw wrong(place, type.name === 'Duration' ? 'a duration, such as "30s"' : 'an object');
  const message: Fields = {};
  for (const [name, value] of Object.entries(json)) {
    const field = fieldNamed(type, name);
    const path = place ? `${place}.${name}` : name;
    if (!field) throw invalid(`Unknown name "${path}". Use one of: ${Object.keys(type.fields).join(', ')}.`);
    if (value !== null) message[field.name] = readField(field, value, path);
  }
  for (const { oneof } of type.oneofsArray) {
    const given = oneof.filter((name) => name in message);
    if (given.length > 1) throw invalid(`${place || 'The request'} has both ${given.join(' and ')}. Give only one.`);
  }
  return message;
}

function readField(field: protobuf.Field, value: unknown, place: string): unknown {
  // Google takes one value for a list of one, and its own samples rely on that.
  if (field.repeated)
    return (Array.isArray(value) ? value : [value]).map((item, at) => readValue(field, item, `${place}[${at}]`));
  if (!field.map) return readValue(field, value, place);
  if (!isJsonObject(value)) throw wrong(place, 'an object');
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, readValue(field, item, `${place}.${key}`)]),
  );
}

function readValue({ type, resolvedType }: protobuf.Field, value: unknown, place: string): unknown {
  if (resolvedType instanceof protobuf.Type) {
    // The server sets every time itself, but a client may send back a resource that it was given.
    return resolvedType.name === 'Timestamp' ? undefined : readMessage(resolvedType, value, place);
  }
  if (resolvedType) return value;
  switch (type) {
    case 'string':
      if (typeof value === 'string') return value;
      throw wrong(place, 'a string');
    case 'bool':
      if (String(value) === 'true' || String(value) === 'false') return String(value) === 'true';
      throw wrong(place, 'true or false');
    case 'bytes':
      if (typeof value === 'string' && !/[^\w+/=\s-]/.test(value)) return Buffer.from(value, 'base64');
      throw wrong(place, 'a string in base64');
    default:
      if (typeof value !== 'object' && /^-?\d{1,15}$/.test(String(value))) return Number(value);
      throw wrong(place, 'a whole number');
  }
}

function wrong(place: string, expected: string): StatusError {
  return invalid(`${place || 'The body'} must be ${expected}.`);
}
