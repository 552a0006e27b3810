/** Markup that is safe to place as it is. Anything else that goes into `html` stays text. */
export interface Html {
  markup: string;
}

type Piece = Html | string | number | false | undefined | readonly Piece[];

function markupOf(piece: Piece): string {
  if (piece === false || piece === undefined) return "";
  if (typeof piece !== "object") return String(piece).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return "markup" in piece ? piece.markup : piece.map(markupOf).join("");
}

export const html = (fixed: TemplateStringsArray, ...pieces: Piece[]): Html => ({
  markup: fixed.reduce((markup, next, i) => markup + markupOf(pieces[i - 1]) + next),
});
