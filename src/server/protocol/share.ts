export interface Sharing {
  /** One for each of this computer's networks, with the viewers' token. */
  links: string[];
  viewers: number;
}

declare module "./index.ts" {
  interface Requests {
    /** Null while sharing is off. */
    sharing(params: null): Sharing | null;
    /** Switching it off disconnects the viewers, and their links never work again. */
    setSharing(params: { on: boolean }): Sharing | null;
  }
}
