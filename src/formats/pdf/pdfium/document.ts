import { closeSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { damaged, Refusal } from '../refusal.ts';
import { Pdfium } from './library.ts';

const [WRONG_PASSWORD, UNKNOWN_SECURITY] = [4, 5];
const SAVE_WHOLE = 2;

/** A file open in PDFium, which reads from disk only what it needs. */
export class PdfiumDocument {
  readonly pdfium: Pdfium;
  readonly #handle: number;
  readonly #release: () => void;

  private constructor(pdfium: Pdfium, path: string) {
    const descriptor = openSync(path, 'r');
    const read = pdfium.runtime.addFunction((_, position = 0, buffer = 0, size = 0) => {
      return Number(readSync(descriptor, pdfium.bytes(buffer, size), 0, size, position >>> 0) === size);
    }, 'iiiii');
    const access = pdfium.allocate(Uint32Array.of(fstatSync(descriptor).size, read, 0));
    this.pdfium = pdfium;
    this.#release = () => {
      pdfium.free(access);
      pdfium.runtime.removeFunction(read);
      closeSync(descriptor);
    };
    this.#handle = pdfium.api.FPDF_LoadCustomDocument(access, '');
    if (this.#handle) return;
    this.#release();
    throw refusalOf(pdfium.api.FPDF_GetLastError());
  }

  static async use<Result>(path: string, work: (document: PdfiumDocument) => Result): Promise<Result> {
    const document = new PdfiumDocument(await Pdfium.load(), path);
    try {
      return work(document);
    } finally {
      document.pdfium.api.FPDF_CloseDocument(document.#handle);
      document.#release();
    }
  }

  get pageCount(): number {
    return this.pdfium.api.FPDF_GetPageCount(this.#handle);
  }

  get isEncrypted(): boolean {
    return this.pdfium.api.EPDF_IsEncrypted(this.#handle);
  }

  get neededRepair(): boolean {
    return !this.pdfium.api.FPDF_DocumentHasValidCrossReferenceTable(this.#handle);
  }

  get isSigned(): boolean {
    return this.pdfium.api.FPDF_GetSignatureCount(this.#handle) > 0;
  }

  withPage<Result>(index: number, work: (page: number) => Result): Result {
    const page = this.pdfium.api.FPDF_LoadPage(this.#handle, index);
    if (!page) throw damaged(`page ${index + 1} cannot be read`);
    try {
      return work(page);
    } finally {
      this.pdfium.api.FPDF_ClosePage(page);
    }
  }

  /** Saves the document repaired and unencrypted. For this PDFium takes all of it into memory. */
  savePlain(path: string): void {
    const { pdfium } = this;
    const descriptor = openSync(path, 'w');
    const write = pdfium.runtime.addFunction((_, data = 0, size = 0) => {
      writeFileSync(descriptor, pdfium.bytes(data, size));
      return 1;
    }, 'iiii');
    const writer = pdfium.allocate(Uint32Array.of(1, write));
    try {
      if (this.isEncrypted) pdfium.api.EPDF_RemoveEncryption(this.#handle);
      if (!pdfium.api.FPDF_SaveAsCopy(this.#handle, writer, SAVE_WHOLE)) throw damaged('its objects cannot be copied');
    } finally {
      pdfium.free(writer);
      pdfium.runtime.removeFunction(write);
      closeSync(descriptor);
    }
  }
}

function refusalOf(error: number): Refusal {
  if (error === WRONG_PASSWORD)
    return new Refusal('it is protected by a password. Save a copy without one, and translate that.', {
      code: 'encrypted-file',
    });
  if (error === UNKNOWN_SECURITY) {
    return new Refusal('it is protected by a certificate or by rights management. Ask for a copy without that.', {
      code: 'encrypted-file',
    });
  }
  return damaged('it is cut short, or its table of objects is lost');
}
