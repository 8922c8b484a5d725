package io.coopsdr.phy.zp;

/**
 * How roles, counted from 0, fill the groups: the lowest group first, so that the bands in use are
 * as few as they can be.
 *
 * @param size the most relays in a group
 * @param shiftStep L, by how many samples each relay of a group is shifted against the one before
 */
record Grouping(int size, int shiftStep) {
  /** The paper's rule: ⌊Z/L⌋ relays to a group, the most whose channels fit in the zero pad. */
  static Grouping efficient(int taps) {
    return new Grouping(Math.max(1, TonePlan.PAD / taps), taps);
  }

  int group(int role) {
    return role / size;
  }

  /** A role's place in its group, from 0. */
  int place(int role) {
    return role % size;
  }

  int shift(int role) {
    return place(role) * shiftStep;
  }

  int groupsFor(int relays) {
    return group(relays - 1) + 1;
  }
}
