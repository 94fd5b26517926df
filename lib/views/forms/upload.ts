interface MulterFile {
  readonly originalname?: string;
  readonly mimetype?: string;
  readonly buffer?: unknown;
}

/** Keeps a file that the app's own multipart parser made from being read as a group of fields. */
export class Upload {
  constructor(readonly file: object) {}

  /** What a field that is declared as `File` gets. One that the parser has stored elsewhere stays as it is. */
  toStandardFile(): object {
    const { originalname = '', mimetype, buffer } = this.file as MulterFile;
    return Buffer.isBuffer(buffer) ? new File([buffer], originalname, { type: mimetype }) : this.file;
  }
}
