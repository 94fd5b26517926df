import { IsBoolean, IsInt, IsNotEmpty, IsString, Max, MaxLength, Min, ValidateNested } from 'class-validator';

/** Versions are PostgreSQL integers. */
const LAST_VERSION = 2 ** 31 - 1;

/** Carries the version that the editor started from, by which the store notices that someone else saved meanwhile. */
class ChangeForm {
  @IsInt() @Min(1) @Max(LAST_VERSION) baseVersion: number = 0;
}

/** The text of a `.properties` file for each language. English is the base. */
class MessagesForm {
  @IsString() en: string = '';
  @IsString() de: string = '';
  @IsString() gl: string = '';
  @IsString() ar: string = '';
}

export class PageForm extends ChangeForm {
  @IsNotEmpty() source: string = '';
  @ValidateNested() messages: MessagesForm = new MessagesForm();
  @MaxLength(100) note: string = '';
  /** Set by the button that was pressed. Otherwise the edit is only previewed. */
  @IsBoolean() save: boolean = false;
}

export class RollBackForm extends ChangeForm {
  @IsInt() @Min(1) @Max(LAST_VERSION) version: number = 0;
}
