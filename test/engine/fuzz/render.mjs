// Renders the templates on standard input as untrusted, and prints what each took. It runs under a heap cap.
import { json } from 'node:stream/consumers';

const { MemoryTemplateResolver, StandardMessageResolver, TemplateEngine, TemplateError } = await import(
  process.argv[2]
);
const { templates, limits } = await json(process.stdin);
const engine = new TemplateEngine({
  templateResolvers: [new MemoryTemplateResolver({ templates, trusted: false })],
  messageResolvers: [
    new StandardMessageResolver({ defaultMessages: { plain: '{0}{0}', number: '{0,number}', list: '{0,list}' } }),
  ],
  limits,
  cacheSize: 1,
});
const authentication = { name: 'ana', authorities: ['ROLE_A', 'herb:edit'] };

async function lengthOf(name, streams) {
  if (!streams) return (await engine.processToBuffer(name, {}, { authentication })).length;
  let length = 0;
  for await (const chunk of engine.stream(name, {}, { authentication })) length += chunk.length;
  return length;
}

for (const [index, name] of Object.keys(templates).entries()) {
  const started = performance.now();
  const outcome = await lengthOf(name, index % 2 === 0).then(
    (length) => ({ length }),
    (error) => (error instanceof TemplateError ? { refusal: error.reason.slice(0, 200) } : { crash: String(error) }),
  );
  console.log(JSON.stringify({ name, ms: Math.round(performance.now() - started), ...outcome }));
}
