interface ImportMeta {
  /** The default export of each file that matches. The build, and vitest, turn this into plain imports. */
  glob<T>(pattern: string, options: { eager: true; import: "default" }): Record<string, T>;
}
