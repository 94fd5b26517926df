import type { Flags } from './command.js';

/** The flags of every command. */
export const PROJECT_FLAGS = {
  root: { value: 'folder', help: 'Where templates and i18n are. Default: the working directory' },
  templates: { value: 'folder', repeats: true, help: 'Where the templates are. Default: templates' },
  messages: { value: 'basename', repeats: true, help: 'Where the messages are. Default: i18n/messages' },
  config: { value: 'file[#export]', help: "A module that exports the app's options. Default: thymelike.config.js" },
  'default-locale': { value: 'locale', help: 'The language of the base messages. Default: en' },
} as const satisfies Flags;

/** The flags of the commands that need to know every name that the app uses. */
export const NAME_FLAGS = {
  source: { value: 'folder', repeats: true, help: "Where the app's code is. Default: the working directory" },
  external: { value: 'pattern', repeats: true, help: 'Templates or views that are not on disk, such as "cms/*"' },
  'ignore-key': { value: 'pattern', repeats: true, help: 'Keys that are defined or used elsewhere, such as "cms.*"' },
} as const satisfies Flags;

export const PROGRAM_FLAGS = {
  tsconfig: {
    value: 'file',
    help: "The project whose types give the views' models. Default: the nearest tsconfig.json",
  },
  'no-types': { help: "Does not check variables against the controllers' types" },
} as const satisfies Flags;

export const MESSAGE_FLAGS = {
  'literal-keys': { help: 'Assumes that #{${key}} only gets keys that stand in the code as strings' },
} as const satisfies Flags;

/** For an app that has no configuration module. */
export const DIALECT_FLAGS = {
  helper: { value: 'name', repeats: true, help: "A #helper of the app's own" },
  attribute: { value: 'prefix:name', repeats: true, help: "An attribute of the app's own" },
  expose: { value: 'name', repeats: true, help: 'A provider that templates reach as @name. Default: any' },
  type: { value: 'name', repeats: true, help: 'A name that the option types lists for T(…)' },
} as const satisfies Flags;

/** All that describes a project to the check, and so to the editor. */
export const CHECK_FLAGS = { ...PROJECT_FLAGS, ...PROGRAM_FLAGS, ...NAME_FLAGS, ...MESSAGE_FLAGS, ...DIALECT_FLAGS };
