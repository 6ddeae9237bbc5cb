import protobuf from 'protobufjs';
import type { Tensor } from '../checkpoint/tensor.ts';

/** The fields of onnx.proto that are written here. */
const SCHEMA = `syntax = "proto2";
message Model { optional int64 irVersion = 1; optional Graph graph = 7; repeated Opset opsets = 8; }
message Opset { optional string domain = 1; optional int64 version = 2; }
message Graph {
  repeated Node nodes = 1; optional string name = 2; repeated Tensor initializers = 5;
  repeated Value inputs = 11; repeated Value outputs = 12;
}
message Node {
  repeated string inputs = 1; repeated string outputs = 2; optional string operator = 4;
  repeated Attribute attributes = 5; optional string domain = 7;
}
message Attribute {
  optional string name = 1; optional float float = 2; optional int64 int = 3; repeated int64 ints = 8;
  optional int32 type = 20;
}
message Tensor { repeated int64 shape = 1; optional int32 type = 2; optional string name = 8; optional bytes data = 9; }
message Value { optional string name = 1; optional Type type = 2; }
message Type { optional TensorType tensor = 1; }
message TensorType { optional int32 element = 1; }`;

const Model = protobuf.parse(SCHEMA).root.lookupType('Model');

const ELEMENT_TYPES = { Float32Array: 1, Uint8Array: 2, Int8Array: 3, BigInt64Array: 7 } as const;
const ATTRIBUTE_TYPES = { float: 1, int: 2, ints: 7 } as const;
const FLOAT_ATTRIBUTES = new Set(['alpha', 'epsilon']);
/** ONNX Runtime's own operators, which join several of the standard ones. */
const MICROSOFT_OPERATORS = new Set(['MatMulIntegerToFloat', 'FusedMatMul', 'QuickGelu', 'Gelu', 'FastGelu']);

type ElementType = keyof typeof ELEMENT_TYPES;
type Attributes = Readonly<Record<string, number | readonly number[]>>;

/** The name of a tensor in a graph. */
export type Value = string;

/** Builds an ONNX model, one operator at a time. */
export class Graph {
  readonly #nodes: object[] = [];
  readonly #initializers: object[] = [];
  readonly #inputs: object[] = [];
  readonly #outputs: object[] = [];
  #count = 0;

  input(name: string): Value {
    this.#inputs.push(describe(name, 'Float32Array'));
    return name;
  }

  output(name: string, value: Value, type: ElementType = 'Float32Array'): void {
    this.#nodes.push({ operator: 'Identity', inputs: [value], outputs: [name] });
    this.#outputs.push(describe(name, type));
  }

  constant({ shape, data }: Tensor<Float32Array | Int8Array | Uint8Array | BigInt64Array>): Value {
    const name = this.#newName();
    const type = ELEMENT_TYPES[data[Symbol.toStringTag]];
    this.#initializers.push({ name, shape, type, data: Buffer.from(data.buffer, data.byteOffset, data.byteLength) });
    return name;
  }

  scalar(value: number): Value {
    return this.constant({ shape: [], data: Float32Array.of(value) });
  }

  integers(...values: number[]): Value {
    return this.constant({ shape: [values.length], data: BigInt64Array.from(values, BigInt) });
  }

  apply(operator: string, inputs: readonly Value[], attributes: Attributes = {}): Value {
    return this.applyMany(1, operator, inputs, attributes)[0] as Value;
  }

  /** For an operator with several results. */
  applyMany(count: number, operator: string, inputs: readonly Value[], attributes: Attributes = {}): Value[] {
    const outputs = Array.from({ length: count }, () => this.#newName());
    this.#nodes.push({
      operator,
      domain: MICROSOFT_OPERATORS.has(operator) ? 'com.microsoft' : '',
      inputs,
      outputs,
      attributes: Object.entries(attributes).map(([name, value]) => {
        const field = typeof value !== 'number' ? 'ints' : FLOAT_ATTRIBUTES.has(name) ? 'float' : 'int';
        return { name, type: ATTRIBUTE_TYPES[field], [field]: value };
      }),
    });
    return outputs;
  }

  /** Rounds values between -1 and 1 to 8 bits, and multiplies them by 8-bit weights that have a scale for each column. */
  integerProduct(input: Value, weights: Value, scales: Value): Value {
    const [step, zero] = [this.scalar(1 / 127), this.constant({ shape: [], data: Uint8Array.of(128) })];
    const bytes = this.apply('QuantizeLinear', [input, step, zero]);
    return this.apply('MatMulIntegerToFloat', [bytes, weights, step, scales, zero]);
  }

  serialise(): Uint8Array {
    const graph = {
      name: 'graph',
      nodes: this.#nodes,
      initializers: this.#initializers,
      inputs: this.#inputs,
      outputs: this.#outputs,
    };
    const opsets = [
      { domain: '', version: 17 },
      { domain: 'com.microsoft', version: 1 },
    ];
    return Model.encode({ irVersion: 8, graph, opsets }).finish();
  }

  #newName(): Value {
    return `v${this.#count++}`;
  }
}

function describe(name: string, type: ElementType): object {
  return { name, type: { tensor: { element: ELEMENT_TYPES[type] } } };
}
