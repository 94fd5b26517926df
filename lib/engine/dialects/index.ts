import type { Dialect } from '../dialect.js';
import { formsDialects } from './forms/index.js';
import { htmxDialect } from './htmx.js';
import { layoutDialect } from './layout/index.js';
import { shiroDialect } from './security/shiro.js';
import { springSecurityDialect } from './security/spring-security.js';
import { standardDialect } from './standard/index.js';

export { DETAILED_ERROR } from './forms/fields-helper.js';

export const builtInDialects: readonly Dialect[] = [
  standardDialect,
  ...formsDialects,
  layoutDialect,
  springSecurityDialect,
  shiroDialect,
  htmxDialect,
];
