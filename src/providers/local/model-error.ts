import { WordferryError } from '../../core/errors.ts';

/** A model's files cannot be used. The message is a clause that follows the model's name and "cannot be used:". */
export class ModelError extends WordferryError {
  override name = 'ModelError';

  constructor(message: string) {
    super(message, { code: 'invalid-model' });
  }
}
