import type { Wordings } from '../wording-keys.js';

/** Russian, model-translated. */
export const wordings: Wordings = {
  required: 'Поле «{property}» обязательно для заполнения.',
  invalid: 'Поле «{property}» заполнено неверно.',
  each: 'Поле «{property}» содержит недопустимое значение.',
  text: 'Поле «{property}» должно содержать текст.',
  number: 'Поле «{property}» должно содержать число.',
  integer: 'Поле «{property}» должно содержать целое число.',
  boolean: 'Поле «{property}» должно иметь значение «да» или «нет».',
  date: 'Поле «{property}» должно содержать верную дату.',
  file: 'Поле «{property}» должно содержать файл.',
  list: 'Поле «{property}» должно содержать список.',
  email: 'Поле «{property}» должно содержать верный адрес электронной почты.',
  url: 'Поле «{property}» должно содержать верный веб-адрес.',
  phone: 'Поле «{property}» должно содержать верный номер телефона.',
  choice: 'Поле «{property}» должно содержать одно из допустимых значений.',
  format: 'Поле «{property}» имеет неверный формат.',
  password: 'Поле «{property}» содержит недостаточно надёжный пароль.',
  min: 'Поле «{property}» должно быть не меньше {0, number, ::.##########}.',
  max: 'Поле «{property}» должно быть не больше {0, number, ::.##########}.',
  above: 'Поле «{property}» должно быть больше {0, number, ::.##########}.',
  below: 'Поле «{property}» должно быть меньше {0, number, ::.##########}.',
  multiple: 'Поле «{property}» должно быть кратно {0, number, ::.##########}.',
  minLength:
    'Поле «{property}» должно содержать минимум {0, plural, one {# символ} few {# символа} other {# символов}}.',
  maxLength:
    'Поле «{property}» может содержать максимум {0, plural, one {# символ} few {# символа} other {# символов}}.',
  exactLength:
    'Поле «{property}» должно содержать ровно {0, plural, one {# символ} few {# символа} other {# символов}}.',
  minItems:
    'Поле «{property}» должно содержать минимум {0, plural, one {# элемент} few {# элемента} other {# элементов}}.',
  maxItems:
    'Поле «{property}» может содержать максимум {0, plural, one {# элемент} few {# элемента} other {# элементов}}.',
  minDate: 'Поле «{property}» должно содержать дату не ранее {0, date, long}',
  maxDate: 'Поле «{property}» должно содержать дату не позднее {0, date, long}',
  unique: 'Поле «{property}» не должно содержать повторов.',
  accepted: 'Поле «{property}» необходимо подтвердить.',
  notAllowed: 'Поле «{property}» не допускается.',
  fileSize: 'Поле «{property}» не должно превышать {0, number, ::.##########} Б.',
};
