/** A list that is written as JSON ahead of its request, so that its items need not stay on the heap until then. */
export class EncodedList {
  constructor(
    readonly bytes: Uint8Array,
    readonly length: number,
  ) {}
}
