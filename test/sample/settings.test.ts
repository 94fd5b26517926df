import { expect, it } from 'vitest';
import { Settings } from '../../sample-app/src/settings/settings.js';

it('makes up a new password and secret unless they are given', () => {
  const [one, other] = [new Settings({}), new Settings({ ADMIN_PASSWORD: '' })];
  expect(other).toMatchObject({
    port: 3000,
    adminPasswordIsGenerated: true,
    adminPassword: expect.stringMatching(/^\w{18}$/),
  });
  expect(one.adminPassword).not.toBe(other.adminPassword);
  expect(one.secret).not.toBe(other.secret);
  expect(new Settings({ ADMIN_PASSWORD: 'given' })).toMatchObject({
    adminPassword: 'given',
    adminPasswordIsGenerated: false,
  });
});

it.each(['http', '-1', '70000'])('refuses PORT=%s', (PORT) => {
  expect(() => new Settings({ PORT })).toThrow('PORT must be a number');
});
