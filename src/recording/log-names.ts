/** What is taken for a log when a folder is listed. A file that is named outright is judged by its content. */
export const LOG_FILE_NAME = /\.(wpilog|zcmlog|lcmlog)$|^[lz]cmlog-/i;
