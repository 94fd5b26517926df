import { TemplateError } from '../../errors.js';

/** A template or a file beside it: text, bytes, or bytes with the encoding that their source declared. */
export type Resource = string | Uint8Array | { readonly bytes: Uint8Array; readonly encoding: string | undefined };

/** What a resolver knows about the read that it is asked for. */
export interface ResourceRequest {
  /** Anything larger is refused, so a resolver may stop reading there. */
  readonly maxBytes: number;
  /** True where absence is normal: a theme's copy, a message file, decoupled logic. */
  readonly optional: boolean;
  /** For a message file or decoupled logic, the resource name of its template. */
  readonly beside?: string;
}

/** @internal */
export function sizeOf(resource: Resource): number {
  if (typeof resource === 'string') return Buffer.byteLength(resource);
  return (resource instanceof Uint8Array ? resource : resource.bytes).byteLength;
}

/** @internal */
export function tooLarge(template: string, maxBytes: number, option = 'limits.templateBytes'): TemplateError {
  return new TemplateError(`The template size is over the limit of ${maxBytes} (${option})`, { template });
}
