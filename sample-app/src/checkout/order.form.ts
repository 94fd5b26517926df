import { Type } from 'class-transformer';
import {
  ArrayMaxSize,
  ArrayNotEmpty,
  Equals,
  IsEmail,
  IsIn,
  IsInt,
  IsNotEmpty,
  Matches,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';

export const COUNTRIES = ['ES', 'DE', 'AT', 'IE', 'MA'];
export const EXTRA_PRICES: Readonly<Record<string, number>> = { giftWrap: 2, labels: 1.5, recipes: 0 };
export const MAX_LINES = 8;

class AddressForm {
  @IsNotEmpty() @MaxLength(100) street: string = '';
  @Matches(/^[a-z\d][a-z\d -]{2,8}[a-z\d]$/i) postcode: string = '';
  @IsNotEmpty() @MaxLength(100) city: string = '';
  @IsIn(COUNTRIES) country: string = '';
}

export class LineForm {
  /** A slug. `OrdersService` knows which ones there are. */
  herb: string = '';
  @IsInt() @Min(1) quantity: number = 1;
}

export class OrderForm {
  @ArrayNotEmpty() @ArrayMaxSize(MAX_LINES) @ValidateNested() @Type(() => LineForm) lines: LineForm[] = [];
  @IsIn(Object.keys(EXTRA_PRICES), { each: true }) extras: string[] = [];
  @IsNotEmpty() @MaxLength(100) name: string = '';
  @IsEmail() email: string = '';
  @ValidateNested() address: AddressForm = new AddressForm();
  @Equals(true) terms: boolean = false;
}
