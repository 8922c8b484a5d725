package io.coopsdr.phy.zp;

import java.util.List;

/**
 * The order in which a group visits the three bands of a band group, after ECMA-368.
 *
 * @param number 1 to 4 hop over three bands, 5 to 7 stay on one, 8 to 10 alternate between two
 */
record TimeFrequencyCode(int number) {
  static final int BANDS = 3;
  static final double BAND_WIDTH_HZ = 528e6;

  private static final List<String> PATTERNS =
      List.of(
          "123123", "132132", "112233", "113322", "111111", "222222", "333333", "121212", "131313",
          "232323");

  static final int COUNT = PATTERNS.size();

  /** The centre of a band of the first band group, counted from 0. */
  static double centerHz(int band) {
    return 3432e6 + band * BAND_WIDTH_HZ;
  }

  /**
   * The band, from 0, that a relay group uses in a symbol slot. Three groups share a band group by
   * rotating the pattern, so they never meet; the next three take the next band group.
   */
  int band(int group, int slot) {
    String pattern = PATTERNS.get(number - 1);
    return (pattern.charAt(slot % pattern.length()) - '1' + group) % BANDS;
  }

  boolean hops() {
    return PATTERNS.get(number - 1).chars().distinct().count() > 1;
  }
}
