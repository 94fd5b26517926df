import { Injectable } from '@nestjs/common';
import { SharedModel } from 'nestjs-thymelike';
import { LANGUAGES } from './languages.js';

/** What the layout needs on every page, error pages included, so that no controller has to supply it. */
@Injectable()
export class LayoutModel extends SharedModel {
  override attributes() {
    return { languages: LANGUAGES };
  }
}
