import { existsSync } from 'node:fs';
import type { GoogleAuth } from 'google-auth-library';
import { unlessAborted } from '../../core/async.ts';
import { codeOf, messageOf } from '../../core/errors.ts';
import { numberAt, valueAt } from '../../core/json.ts';
import { type HttpHeaders, quote } from '../kit/http/faults.ts';
import { ProviderError } from '../provider-error.ts';

export const SIGN_IN_ADVICE =
  'Run `gcloud auth application-default login` or set GOOGLE_APPLICATION_CREDENTIALS, and set GOOGLE_CLOUD_PROJECT to a project that has the Cloud Translation API enabled.';

interface GoogleAccount {
  readonly keyFile: string | undefined;
  readonly project: string | undefined;
}

/** Application Default Credentials, found and refreshed by Google's own library. */
export class GoogleSignIn {
  readonly #account: GoogleAccount;
  #auth: Promise<GoogleAuth> | undefined;

  constructor(account: GoogleAccount) {
    this.#account = account;
  }

  /** Other credentials can come from a metadata server, so their absence shows only on the first request. */
  problem(): string | undefined {
    const { keyFile } = this.#account;
    if (keyFile === undefined || existsSync(keyFile)) return undefined;
    return "GOOGLE_APPLICATION_CREDENTIALS names no file. Set it to the path of a service account's JSON key.";
  }

  async authorize(signal: AbortSignal): Promise<{ project: string; headers: HttpHeaders }> {
    try {
      return await unlessAborted(this.#authorize(), signal);
    } catch (error) {
      signal.throwIfAborted();
      throw signInError(error);
    }
  }

  async #authorize(): Promise<{ project: string; headers: HttpHeaders }> {
    this.#auth ??= this.#load();
    const auth = await this.#auth;
    const headers = await auth.getRequestHeaders('https://translation.googleapis.com/');
    const project = await auth.getProjectId();
    // A person's login belongs to no project, so it must name the one to bill, unless `gcloud` has set one already.
    const isPerson = auth.jsonContent?.type === 'authorized_user';
    return { project, headers: isPerson ? { 'x-goog-user-project': project, ...headers } : headers };
  }

  async #load(): Promise<GoogleAuth> {
    const { GoogleAuth } = await import('google-auth-library');
    const { keyFile, project } = this.#account;
    const auth = new GoogleAuth({
      keyFile,
      projectId: project,
      scopes: 'https://www.googleapis.com/auth/cloud-platform',
    });
    // As in Google's clients, a service account signs its own tokens and needs no exchange.
    auth.useJWTAccessWithScope = true;
    return auth;
  }
}

function signInError(error: unknown): ProviderError {
  const status = numberAt(error, 'response', 'status') ?? 0;
  const unreachable = valueAt(error, 'config') !== undefined && /^E[A-Z_]+$/.test(codeOf(error) ?? '');
  // A parser's message quotes the file, which holds a private key.
  const cause = error instanceof SyntaxError ? 'the key file is not JSON' : quote(messageOf(error), { secrets: [] });
  const failure = `Signing in to Google failed: ${cause}.`;
  if (status >= 500 || unreachable) return new ProviderError('unavailable', `${failure} Check the network.`);
  return new ProviderError('setup', `${failure} ${SIGN_IN_ADVICE}`);
}
