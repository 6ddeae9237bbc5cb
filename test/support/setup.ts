import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });

// A test that names no provider neither downloads a model, nor uses one that its machine happens to have.
process.env.HF_HUB_OFFLINE = '1';
process.env.WORDFERRY_MODELS = '/nonexistent';

// Cloud SDKs must never look for credentials on the network.
process.env.METADATA_SERVER_DETECTION = 'none';
process.env.AWS_EC2_METADATA_DISABLED = 'true';
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
