"""The peers of `bench/local.ts`, in its current folder.

    peers.py export MODEL             makes 8-bit copies of a model for CTranslate2 and for transformers.js
    peers.py time THREADS BEAMS       prints the seconds that CTranslate2 takes for prompts.json
"""
import json, sys, time
from pathlib import Path

import ctranslate2
from transformers import AutoTokenizer


def export(model):
    from onnxruntime.quantization import quantize_dynamic
    from optimum.exporters.onnx import main_export

    ctranslate2.converters.TransformersConverter(model).convert("ct2", quantization="int8", force=True)
    main_export(model, "exported", task="text2text-generation-with-past", do_validation=False)
    Path("exported/onnx").mkdir(exist_ok=True)
    for name in ["encoder_model", "decoder_model_merged"]:
        quantize_dynamic(f"exported/{name}.onnx", f"exported/onnx/{name}_quantized.onnx", extra_options={"EnableSubgraph": True})


def time_ctranslate2(threads, beams):
    tokenizer = AutoTokenizer.from_pretrained("exported")
    translator = ctranslate2.Translator("ct2", compute_type="int8", intra_threads=int(threads))

    def translate(prompts):
        tokens = [tokenizer.convert_ids_to_tokens(ids) for ids in tokenizer(prompts).input_ids]
        results = translator.translate_batch(tokens, beam_size=int(beams), max_batch_size=32)
        return [tokenizer.convert_tokens_to_string(result.hypotheses[0]) for result in results]

    prompts = json.loads(Path("prompts.json").read_text())
    translate(prompts[:1])
    start = time.perf_counter()
    characters = sum(map(len, translate(prompts)))
    print(json.dumps({"seconds": time.perf_counter() - start, "characters": characters}))


{"export": export, "time": time_ctranslate2}[sys.argv[1]](*sys.argv[2:])
