import { afterAll, afterEach, beforeAll } from 'vitest';
import { TYPESCRIPT_FILES } from '../support/cli-project.js';
import { Editor } from './client.js';

export const [PAGE, LIST, FORM, PARTS, LAYOUT] = ['pots/show', 'pots/list', 'pots/form', 'parts', 'layout'].map(
  (name) => `templates/${name}.html`,
);
export const [BASE, GERMAN, POTS, MODEL] = [
  'i18n/messages.properties',
  'i18n/messages_de.json',
  'src/pots.controller.ts',
  'src/model.ts',
];

/** A pottery's site, without a finding. */
export const STUDIO = {
  ...TYPESCRIPT_FILES,
  'package.json': '{ "type": "module", "dependencies": { "nestjs-thymelike": "*" } }',
  [MODEL]: `export interface Weighed { grams: number }
/** What comes out of the kiln. */
export class Pot implements Weighed {
  /** As the *label* has it. */
  title = '';
  grams = 0;
  glaze: 'ash' | 'salt' = 'ash';
  maker: { name: string } | null = null;
  get isTall() { return this.grams > 900; }
  getPrice() { return this.grams / 10; }
  fits(width: number, depth?: number) { return width > (depth ?? 0); }
}
export class PotForm { caption = ''; size = { height: 0 }; }
export type Firing = { state: 'hot'; degrees: number } | { state: 'done'; cracked: number };
export class Kiln { free() { return 3; } }
`,
  [POTS]: `import { Controller, Get, Module, Post } from '@nestjs/common';
import { BindingResult, Errors, Form, MessageResolver, RenderView, ThymeLikeModule } from 'nestjs-thymelike';
import { Kiln, Pot, PotForm, type Firing } from './model.js';

@Controller('pots')
export class PotsController {
  constructor(private readonly messages: MessageResolver) {}

  @Get() @RenderView('pots/list')
  list() { return { pots: [new Pot()], firings: [] as Firing[] }; }

  @Get('first') @RenderView('parts :: card')
  first() { return { item: new Pot(), wide: true }; }

  @Get(':id') @RenderView('pots/show')
  show() {
    const pot = new Pot();
    return { pot, note: this.messages.getMessage('shelf.full') };
  }

  @Post() @RenderView('pots/form')
  save(@Form('draft') draft: PotForm, @Errors() errors: BindingResult) {
    errors.rejectValue('size.height', 'tooTall');
    return draft.caption ? 'redirect:/pots/first' : {};
  }
}

const wordy = { prefix: 'clay', attributes: { stamp: { process() {} } } };
@Module({ imports: [ThymeLikeModule.forRoot({ expose: { kiln: Kiln }, dialects: [wordy] })] })
export class AppModule {}
`,
  'src/model.spec.ts': `import { Pot } from './model.js';\nexport const { isTall } = new Pot();\n`,
  [BASE]: `# Shelves\r\nshelf.full = No room\r\nweight = {0, number} g of {1}\r\n`,
  [GERMAN]: `{\n  "shelf": {\n    "full": "Kein \`\`\` Platz"\n  },\n  "weight": "{0, number} g {1}"\n}\n`,
  [LAYOUT]: `<html><body><main layout:fragment="content"></main></body></html>`,
  [PARTS]: `<li th:fragment="card(item, wide)" th:title="\${wide}">
  <b th:fragment="label" th:text="\${item?.title}"></b>
</li>`,
  [PAGE]: `<main layout:decorate="~{layout}" layout:fragment="content">
  <p th:text="#{weight(\${pot.getGrams()}, \${pot.glaze})}" th:title="\${pot.tall} + \${pot.price}"></p>
  <p th:replace="~{parts :: card(item=\${pot}, wide=true)}"></p>
</main>`,
  [LIST]: `<main layout:decorate="~{layout}" layout:fragment="content">
  <a th:each="one : \${pots}" th:href="@{/pots/{id}(id=\${oneStat.index})}" th:text="\${one.isTall} + \${one['grams']}"></a>
  <p th:each="one : \${pots}" th:insert="parts :: card(\${one}, false)" th:title="#{shelf.full}"></p>
</main>`,
  [FORM]: `<form th:object="\${draft}"><input th:field="*{size.height}"><input th:field="*{caption}"></form>`,
};

/** One editor for all tests of a file. */
export function useStudio(more = {}): () => Editor {
  let editor: Editor;
  beforeAll(async () => void (editor = await Editor.start({ ...STUDIO, ...more })));
  afterEach(() => editor.reset());
  afterAll(() => editor.stop());
  return () => editor;
}
