/** What would let a file open: a value for one of its format's options, or a program of the user's. */
export type Question = { option: string; label: string; choices?: readonly string[] } | { program: "owlet" };

/** A refusal that the user can settle. Its message says how on the command line, and the window asks its question. */
export class Unsettled extends Error {
  readonly reason: string;
  readonly question: Question;

  constructor(reason: string, advice: string, question: Question) {
    super(`${reason}. ${advice}`);
    this.reason = reason;
    this.question = question;
  }
}
