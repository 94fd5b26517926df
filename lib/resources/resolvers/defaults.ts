import { join } from 'node:path';
import type { TemplateResolver } from '../template-resolver.js';
import { FileTemplateResolver } from './file-template-resolver.js';

/** `templates/*.html`. Nobody configured the folder, so its absence does not stop the boot. */
export function defaultTemplateResolvers(root = '.'): TemplateResolver[] {
  return [new FileTemplateResolver({ prefix: join(root, 'templates/'), optional: true })];
}
