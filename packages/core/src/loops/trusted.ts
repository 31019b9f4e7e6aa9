/** An index that is known to be in range, though it comes from the data. A compiled loop does not check it, and so may use vectors. */
export const trusted = (index: number): number => index;
