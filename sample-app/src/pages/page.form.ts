import { IsBoolean, IsInt, IsNotEmpty, IsString, MaxLength, Min, ValidateNested } from 'class-validator';

/** Carries the version that the editor started from, by which the store notices that someone else saved meanwhile. */
class ChangeForm {
  @IsInt() @Min(1) baseVersion: number = 0;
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
  @IsInt() @Min(1) version: number = 0;
}
