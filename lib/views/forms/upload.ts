/** Keeps a file that the app's own multipart parser made from being read as a group of fields. */
export class Upload {
  constructor(readonly file: object) {}
}
