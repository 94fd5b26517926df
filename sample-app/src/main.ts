import { Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module.js';
import { Settings } from './settings/settings.js';

const app = await NestFactory.create(AppModule, { logger: ['fatal', 'error', 'warn'] });
const settings = app.get(Settings);
await app.enableShutdownHooks().listen(settings.port, '127.0.0.1');

app.useLogger(['log']);
const logger = new Logger('HerbShop');
logger.log(`The shop is open at ${await app.getUrl()}`);
if (settings.adminPasswordIsGenerated) logger.log(`Sign in to /admin as "admin" with ${settings.adminPassword}`);
