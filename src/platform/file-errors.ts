const PLAIN_WORDS = new Map([
  ["ENOENT", "there is no such file or folder"],
  ["ENOTDIR", "there is no such folder"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission was denied"],
  ["EPERM", "permission was denied, or another program has it open"],
  ["EBUSY", "another program has it open"],
  ["ENOSPC", "the disk is full"],
  ["EFBIG", "it is larger than this disk allows a file to be"],
  ["EROFS", "the disk is read-only"],
]);

/** Why a file operation failed, without the system call's name and arguments. */
export function fileProblem(error: unknown): string {
  const { code = "", message = String(error) } = error as NodeJS.ErrnoException;
  return PLAIN_WORDS.get(code) ?? message;
}
