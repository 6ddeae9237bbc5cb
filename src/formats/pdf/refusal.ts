import type { DiagnosticDetails } from '../../core/diagnostics.ts';
import { WordferryError } from '../../core/errors.ts';

/** Why a PDF cannot be used, and the way out. The format turns it into an `InputError` that names the file. */
export class Refusal extends WordferryError {
  override name = 'Refusal';

  /** The same refusal, with the number of the page that it speaks of. */
  onPage(page: number): Refusal {
    return new Refusal(this.diagnostic.message.replace(/\ba page\b/, `page ${page}`), this.diagnostic);
  }
}

const DAMAGED: DiagnosticDetails = { code: 'damaged-file' };

export function damaged(detail: string): Refusal {
  return new Refusal(`it is damaged (${detail}). Download or export it again, or print it to a new PDF.`, DAMAGED);
}
