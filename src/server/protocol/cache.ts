export interface CacheReport {
  folder: string;
  bytes: number;
  budgetBytes: number;
}

declare module "./index.ts" {
  interface Requests {
    cache(params: null): CacheReport;
    /** What no longer fits is deleted at once. */
    setCacheBudget(params: { bytes: number }): null;
    emptyCache(params: null): null;
  }
}
