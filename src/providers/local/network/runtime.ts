import type { Env, InferenceSessionFactory, TensorConstructor } from 'onnxruntime-common';
import type { Tensor } from '../checkpoint/tensor.ts';
import { Graph } from './graph.ts';

export type RuntimeName = 'native' | 'wasm';

export interface RuntimeOptions {
  /** Default: the native one where it loads. */
  readonly runtime?: RuntimeName;
  readonly threads: number;
}

/** A graph that is ready to run. Its results are the caller's to keep and to change. */
export interface Session {
  run(inputs: Readonly<Record<string, Tensor<Float32Array>>>): Promise<Record<string, { readonly data: unknown }>>;
  release(): Promise<void>;
}

export interface Runtime {
  readonly name: RuntimeName;
  load(graph: Uint8Array): Promise<Session>;
}

interface OnnxRuntime {
  readonly env: Env;
  readonly InferenceSession: InferenceSessionFactory;
  readonly Tensor: TensorConstructor;
}

/** The build copies it here from `onnxruntime-web`, whose other builds would take 130 MB more. */
const WASM_BUILD = import.meta.url.endsWith('.js')
  ? new URL('./wasm/ort.mjs', import.meta.url).href
  : 'onnxruntime-web';

/** The native build of ONNX Runtime is an optional package. Its WebAssembly build runs everywhere, but slower. */
export async function openRuntime({ runtime, threads }: RuntimeOptions): Promise<Runtime> {
  const native = runtime === 'wasm' ? undefined : await import('onnxruntime-node').catch(() => undefined);
  const onnx: OnnxRuntime = native ?? (await import(WASM_BUILD));
  onnx.env.logLevel = 'error';
  onnx.env.wasm.numThreads = threads;

  const load = async (graph: Uint8Array, unsignedWeights: boolean): Promise<Session> => {
    const session = await onnx.InferenceSession.create(graph, {
      intraOpNumThreads: threads,
      logSeverityLevel: 4,
      // Each step has other shapes, so a plan of its memory would never be used again.
      enableMemPattern: false,
      extra: {
        session: {
          x64quantprecision: unsignedWeights ? '1' : '0',
          // Idle threads wait busily for the next operator. That must not starve another session, or another program.
          force_spinning_stop: '1',
          intra_op: { spin_duration_us: '300' },
        },
      },
    });
    return {
      run(inputs) {
        const tensors = Object.entries(inputs).map(([name, { data, shape }]) => [name, new onnx.Tensor(data, shape)]);
        return session.run(Object.fromEntries(tensors));
      },
      release: () => session.release(),
    };
  };
  const unsignedWeights = await overflows((graph) => load(graph, false));
  return { name: native ? 'native' : 'wasm', load: (graph) => load(graph, unsignedWeights) };
}

/** An x64 processor without VNNI overflows on signed 8-bit weights. Unsigned ones are exact there, at half the speed. */
async function overflows(load: Runtime['load']): Promise<boolean> {
  const [size, largest] = [64, 127];
  const graph = new Graph();
  const weights = graph.constant({ shape: [size, size], data: new Int8Array(size * size).fill(largest) });
  graph.output('product', graph.integerProduct(graph.input('ones'), weights, graph.scalar(1 / largest)));
  const session = await load(graph.serialise());
  const { product } = await session.run({ ones: { shape: [size, size], data: new Float32Array(size * size).fill(1) } });
  await session.release();
  return Math.round((product?.data as Float32Array | undefined)?.[0] ?? 0) !== size;
}
