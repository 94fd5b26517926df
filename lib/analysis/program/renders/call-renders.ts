import type TS from 'typescript';
import { modeOfExtension } from '../../../resources/template-mode.js';
import { contains, type Code } from '../code/code.js';
import { membersNamed } from '../code/declarations.js';
import { argumentOf, NO_FRAME, type Frame, type Value } from '../code/value.js';
import type { Answer, Answers, NamedView } from './answers.js';
import type { Rendering, RequestModel } from './handler-renders.js';
import type { Handler } from './handlers.js';
import { layered, OPEN, withAdded, type Model } from './models.js';

interface Renderer {
  readonly methods: readonly string[];
  readonly kind: Rendering['kind'];
  isCalledOn(receiver: TS.Type): boolean;
  readonly read: (call: Value) => Answer[];
}

/** What is rendered by `ViewRenderer`, by the engine itself, by mail, and by the platforms' own calls. */
export function callRenderings(
  answers: Answers,
  plainRender: boolean,
  handlers: readonly { handler: Handler; request: RequestModel }[],
): Rendering[] {
  const { models } = answers;
  const { flow } = models;
  const { code } = flow;
  const named = (call: Value): Answer[] =>
    combine(answers.namesIn(argumentOf(call, 0)), models.of(argumentOf(call, 1)));
  const names = (values: readonly Value[] = [], toName = (text: string) => text): NamedView[] =>
    values.flatMap((value) => answers.namesIn(value, (name) => toName(name).replace(/^\.\//, '')));
  const mail = (call: Value, [html, text, model]: readonly string[]): Answer[] =>
    models.written(argumentOf(call, 0)).flatMap(({ members, open }) => {
      const views = [...names(members.get(html!)?.values), ...names(members.get(text!)?.values, textTemplateName)];
      const given =
        members.get(model!)?.values.flatMap((value) => models.of(value)) ?? (open ? [OPEN] : models.of(undefined));
      return combine(open && views.length === 0 ? [{ view: '*' }] : views, given.length > 0 ? given : [OPEN]);
    });
  const controllers = [...new Set(handlers.map(({ handler }) => handler.frame))];
  const renderers: Renderer[] = [
    {
      methods: ['render', 'renderToString'],
      kind: 'request',
      isCalledOn: (receiver) => code.isA(receiver, 'ViewRenderer'),
      read: (call) => {
        const view = argumentOf(call, 1);
        const added = models.of(argumentOf(call, 2));
        return (view ? answers.of(view) : []).flatMap(({ view: name = '*', written, model }) =>
          combine(
            [{ view: name, written }],
            added.map((more) => layered(model, more)),
          ),
        );
      },
    },
    {
      methods: ['process', 'processToBuffer', 'stream'],
      kind: 'engine',
      isCalledOn: (receiver) => code.isA(receiver, 'TemplateEngine'),
      read: named,
    },
    {
      methods: ['send', 'render'],
      kind: 'engine',
      isCalledOn: (receiver) => code.isA(receiver, 'TemplateMailer'),
      read: (call) => mail(call, ['html', 'text', 'model']),
    },
    {
      methods: code.named('ThymeLikeAdapter').length > 0 ? ['sendMail'] : [],
      kind: 'engine',
      isCalledOn: (receiver) => code.isA(receiver, 'MailerService'),
      read: (call) => mail(call, ['template', 'textTemplate', 'context']),
    },
    {
      methods: plainRender ? ['render', 'view', 'viewAsync'] : [],
      kind: 'request',
      isCalledOn: (receiver) =>
        code.isUnknown(receiver) || code.isA(receiver, 'Response') || code.isA(receiver, 'FastifyReply'),
      read: named,
    },
  ];
  const renderingsAt = ({ kind, read }: Renderer, call: TS.Node, frame: Frame): Rendering[] => {
    const site = frame.site ?? call;
    const home = code.ts.findAncestor(site, code.ts.isClassLike);
    // A caller in another subclass runs with that subclass's frame.
    if (frame.self && !frame.self.includes(home!)) return [];
    if (kind === 'request' && !handlers.some(({ handler }) => contains(handler.node, site))) flow.askForCallers(site);
    const own = read({ node: call, frame }).map((answer) => ({ ...answer, origin: code.originOf(site), kind }));
    // A call in a handler, or in a helper that a handler calls, has that request's model too.
    const inHandlers = (kind === 'request' ? handlers : []).flatMap(({ handler, request }) => {
      const { node, paths } = handler;
      if (frame.self && frame.self !== handler.frame.self) return [];
      const place = [call, site].find((one) => contains(node, one));
      const forms = new Set(request.forms.keys());
      return place ? own.map((one) => ({ ...one, model: withAdded(request.at(place), one.model), paths, forms })) : [];
    });
    return inHandlers.length > 0 ? inHandlers : own;
  };
  return renderers.flatMap((renderer) =>
    renderer.methods
      .flatMap((method) => code.methodCalls(method))
      .filter(({ receiver }) => renderer.isCalledOn(code.checker.getTypeAtLocation(receiver).getNonNullableType()))
      .flatMap(({ call }) =>
        framesAround(code, call, controllers).flatMap((start) =>
          flow.forEachCaller((frame) => renderingsAt(renderer, call, frame), start),
        ),
      ),
  );
}

/** Code in a base class runs once for each controller that inherits it. */
function framesAround(code: Code, call: TS.Node, controllers: readonly Frame[]): Frame[] {
  const { ts } = code;
  const member = ts.findAncestor(call, (node): node is TS.ClassElement => ts.isClassLike(node.parent ?? node));
  const name = member?.name?.getText() ?? '';
  const replaces = (heir: TS.ClassLikeDeclaration): boolean =>
    membersNamed(code, heir, name).some((own) => !own.getText().includes(`super.${name}`));
  const levelIn = ({ self }: Frame): number => self!.indexOf(member?.parent as TS.ClassLikeDeclaration);
  if (!controllers.some((frame) => levelIn(frame) > 0)) return [NO_FRAME];
  return controllers.filter((frame) => levelIn(frame) >= 0 && !frame.self!.slice(0, levelIn(frame)).some(replaces));
}

/** The views that are made where no handler was seen to return them, as in an interceptor or a view resolver. */
export function strayRenderings(answers: Answers): Rendering[] {
  const { flow } = answers.models;
  const { code } = flow;
  return code.constructions
    .filter((node) => !answers.followed.has(node))
    .flatMap((node) =>
      flow.forEachCaller((frame) => {
        const value = { node, frame };
        const made = answers.construction(value);
        const views = !made
          ? []
          : made.name === 'ModelAndView'
            ? answers.of(value)
            : combine(answers.viewsOf(value), [OPEN]);
        return views.map(({ view = '*', written, model }): Rendering => ({
          view,
          written,
          model: layered(OPEN, model),
          origin: code.originOf(node),
          kind: 'request',
        }));
      }),
    );
}

function combine(views: readonly NamedView[], models: readonly Model[]): Answer[] {
  return views.flatMap((named) => models.map((model) => ({ ...named, model })));
}

function textTemplateName(name: string): string {
  return modeOfExtension(name) || name.endsWith('*') || name.includes(':') ? name : `${name}.txt`;
}
