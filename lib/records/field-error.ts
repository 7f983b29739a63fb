/** A value that its field cannot hold, or bytes that hold no value. The message never repeats either. */
export class FieldError extends Error {
  /** `problem` completes a sentence whose subject is the field. */
  constructor(
    readonly problem: string,
    readonly field = 'The field',
  ) {
    super(`${field} ${problem}.`);
    this.name = 'FieldError';
  }
}
