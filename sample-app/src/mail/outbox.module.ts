import { Module } from '@nestjs/common';
import { OutboxController } from './outbox.controller.js';
import { Outbox } from './outbox.js';

@Module({ controllers: [OutboxController], providers: [Outbox], exports: [Outbox] })
export class OutboxModule {}
