import { readFileSync } from 'node:fs';
import protobuf from 'protobufjs';

export const APIS = ['v3', 'v3beta1'] as const;
export type Api = (typeof APIS)[number];

/** One of a method's REST forms, as `google.api.http` states it. */
export interface HttpRule {
  readonly verb: string;
  /** Such as `/v3/{parent=projects/*}:translateText`. */
  readonly template: string;
  /** The field that the body fills, or `*` for the whole request. */
  readonly body?: string;
}

export interface Rpc {
  readonly name: string;
  /** Its path in gRPC. */
  readonly path: string;
  readonly api: Api;
  readonly request: protobuf.Type;
  readonly response: protobuf.Type;
  readonly rules: readonly HttpRule[];
}

const VERBS = ['get', 'post', 'patch', 'delete'] as const;
const LOCATION = 'projects/*/locations/*';

/** Google states these in the service's configuration, and not in the protos. */
const MIXINS: Readonly<Record<string, Readonly<Record<string, readonly [verb: string, path: string, body?: string]>>>> =
  {
    'google.longrunning.Operations': {
      ListOperations: ['GET', `{name=${LOCATION}}/operations`],
      GetOperation: ['GET', `{name=${LOCATION}/operations/*}`],
      DeleteOperation: ['DELETE', `{name=${LOCATION}/operations/*}`],
      CancelOperation: ['POST', `{name=${LOCATION}/operations/*}:cancel`, '*'],
      WaitOperation: ['POST', `{name=${LOCATION}/operations/*}:wait`, '*'],
    },
    'google.cloud.location.Locations': {
      ListLocations: ['GET', '{name=projects/*}/locations'],
      GetLocation: ['GET', `{name=${LOCATION}}`],
    },
  };

const root = protobuf.Root.fromJSON(JSON.parse(readFileSync(new URL('./protos.json', import.meta.url), 'utf8')));
root.resolveAll();

/** The message that carries an error's details over gRPC. */
export const RPC_STATUS: protobuf.Type = root.lookupType('google.rpc.Status');

function rpcsOf(service: string, api: Api, rules: (method: protobuf.Method) => HttpRule[]): Rpc[] {
  return root.lookupService(service).methodsArray.map((method) => ({
    name: method.name,
    path: `/${service}/${method.name}`,
    api,
    request: method.resolvedRequestType as protobuf.Type,
    response: method.resolvedResponseType as protobuf.Type,
    rules: rules(method),
  }));
}

function annotatedRules({ parsedOptions }: protobuf.Method): HttpRule[] {
  type Annotation = Partial<Record<(typeof VERBS)[number] | 'body', string>> & {
    additional_bindings?: Annotation | Annotation[];
  };
  const options = (parsedOptions ?? []) as Record<string, Annotation>[];
  return options
    .flatMap((option) => option['(google.api.http)'] ?? [])
    .flatMap((rule) => [rule, ...[rule.additional_bindings ?? []].flat()])
    .flatMap((rule) =>
      VERBS.filter((verb) => rule[verb]).map((verb) => ({
        verb: verb.toUpperCase(),
        template: rule[verb] as string,
        body: rule.body,
      })),
    );
}

/** Every method of both versions. Those of operations and locations are there once for each. */
export const RPCS: readonly Rpc[] = APIS.flatMap((api) => [
  ...rpcsOf(`google.cloud.translation.${api}.TranslationService`, api, annotatedRules),
  ...Object.entries(MIXINS).flatMap(([service, methods]) =>
    rpcsOf(service, api, ({ name }) => {
      const [verb = '', path, body] = methods[name] ?? [];
      return [{ verb, template: `/${api}/${path}`, body }];
    }),
  ),
]);

/** A message of the translation API in the JSON form of `Any`. */
export function anyOf(api: Api, type: string, fields: object): object {
  return { '@type': `type.googleapis.com/google.cloud.translation.${api}.${type}`, ...fields };
}

export function timestamp(time: number | undefined): string | undefined {
  return time === undefined ? undefined : new Date(time).toISOString();
}
