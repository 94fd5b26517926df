import { describe, expect, it } from 'vitest';
import { ProjectFiles } from '../../lib/analysis/project/files.js';
import { nearestRoute } from '../../lib/analysis/routes.js';

const files = new ProjectFiles('/no/such/shop');
for (const name of ['css/main.css', 'css/print.scss', 'images/icon-16.png']) files.overlay(`public/${name}`, '');
const at = { file: 'src/app.ts', line: 1, column: 1, endLine: 1, endColumn: 1 };
const paths = ['about', 'books', 'books/:id', 'books/:id/edit', 'books/:id/notes/:note', 'post/:id/edit', 'posts/:id'];
const routes = {
  files,
  routes: paths.map((path) => ({ path, at })),
  staticFolders: [
    { path: '/static', folder: files.resolve('public') },
    { path: '/vendor', folder: undefined },
  ],
};

describe('a link', () => {
  it.each([
    ['/boks', '/books'],
    ['/abuot?a=1', '/about'],
    ['/abuot*', '/about*'],
    ['/books/{id}/eidt', '/books/{id}/edit'],
    ['/book/*/edit', '/books/*/edit'],
    ['/books/*/eidt', '/books/*/edit'],
    ['/books/*/ntoes/*', '/books/*/notes/*'],
    ['/static/css/mian.css', '/static/css/main.css'],
    ['/static/css/Main.css?v=2', '/static/css/main.css'],
    ['/static/csss/main.css', '/static/css/main.css'],
    ['/statci/css/main.css', '/static/css/main.css'],
    ['/static/imgaes/*.png', '/static/images/*.png'],
  ])('%s was meant as %s', (link, meant) => {
    expect(nearestRoute(link, routes)).toBe(meant);
  });

  it.each([
    '/books/serach',
    '/Books/',
    '/blog',
    '/book.css',
    '/post/*',
    '/static/css/main.css',
    '/static/css/print.css',
    '/static/images/icon-18.png',
    '/static/*/mian.css',
    '/vendor/any.js',
    '//boks',
  ])('%s passes', (link) => {
    expect(nearestRoute(link, routes)).toBeUndefined();
  });
});
