// A worker thread's program, for the tests of the thread protocol.
import { once } from 'node:events';
import { InputError } from '../../src/core/errors.ts';
import { serveCalls } from '../../src/core/threads/serve.ts';

serveCalls({
  double(number, { emit }) {
    emit('working');
    return number * 2;
  },
  refuse() {
    throw new InputError({ file: 'a.txt', line: 3 }, 'it is odd.', { code: 'odd-file' });
  },
  async wait(_input, { signal, emit }) {
    emit('waiting');
    await once(signal, 'abort');
    return `stopped: ${signal.reason.message}`;
  },
  crash: () => process.exit(1),
});
