/** Each language under its own name, so that a visitor finds theirs on a page that they cannot read. */
export const LANGUAGES = [
  { tag: 'en', name: 'English' },
  { tag: 'de', name: 'Deutsch' },
  { tag: 'gl-ES', name: 'Galego' },
  { tag: 'ar', name: 'العربية' },
];

export const LANGUAGE_TAGS = LANGUAGES.map(({ tag }) => tag);
