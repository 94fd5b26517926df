import { Controller, Get, Module, Param, Render, type Type } from '@nestjs/common';
import { AcceptLanguageResolver, I18n, I18nContext, I18nLoader, I18nModule, type I18nTranslation } from 'nestjs-i18n';
import { MemoryTemplateResolver, RenderView, ThymeLikeModule } from 'nestjs-thymelike';
import { ourOptions } from '../pages/contenders.js';
import { herbs, MODELS } from '../pages/models.js';
import { BUNDLE } from '../pages/peer-helpers.js';

@Controller()
class JsonController {
  @Get('json')
  json(): object {
    return MODELS.layout.user;
  }
}

@Controller()
class OurController {
  @Get('page')
  @RenderView('layout')
  page(): object {
    return MODELS.layout;
  }

  @Get('go/:id')
  @RenderView()
  go(@Param('id') id: string): string {
    return `redirect:/herbs/${Number(id)}`;
  }

  @Get('spliced/:id')
  @RenderView('spliced')
  spliced(@Param('id') id: string): object {
    return { id };
  }

  @Get('rows/:count')
  @RenderView('table', { stream: true })
  rows(@Param('count') count: string): object {
    const sample = herbs(20);
    async function* rows(): AsyncGenerator<object> {
      for (let id = 0; id < Number(count); id++) yield { ...sample[id % sample.length], id };
    }
    return { title: 'Herbs', herbs: rows() };
  }
}

@Controller()
class PugController {
  @Get('page')
  @Render('layout')
  page(@I18n() i18n: I18nContext): object {
    const t = (key: string, argument?: string): unknown => i18n.t(key, argument ? { args: [argument] } : undefined);
    return { ...MODELS.layout, lang: i18n.lang, t };
  }
}

class BundleLoader extends I18nLoader {
  async languages(): Promise<string[]> {
    return ['en'];
  }

  async load(): Promise<I18nTranslation> {
    const en: Record<string, Record<string, string>> = {};
    for (const [key, text] of Object.entries(BUNDLE)) {
      const [group = '', name = ''] = key.split('.');
      (en[group] ??= {})[name] = text;
    }
    return { en };
  }
}

const SPLICED = `<a th:href="@{/herbs/__\${id}__}" th:text="#{herb.__\${id}__}"></a>
<p th:insert="~{card :: #row-__\${id}__} ?: ~{row/__\${id}__} ?: _">[[\${#numbers.formatDecimal(1.5, 1, 2)}]]</p>`;

const { templateResolvers, messageResolvers } = ourOptions();

@Module({
  imports: [
    ThymeLikeModule.forRoot({
      templateResolvers: [new MemoryTemplateResolver({ templates: { spliced: SPLICED } }), ...templateResolvers],
      messageResolvers,
    }),
  ],
  controllers: [JsonController, OurController],
})
class OurApp {}

@Module({
  imports: [
    I18nModule.forRoot({
      fallbackLanguage: 'en',
      loader: BundleLoader,
      loaderOptions: {},
      resolvers: [AcceptLanguageResolver],
    }),
  ],
  controllers: [PugController],
})
class PugApp {}

@Module({ controllers: [JsonController] })
class BareApp {}

export const APPS = { ours: OurApp, pug: PugApp, bare: BareApp } satisfies Record<string, Type>;
