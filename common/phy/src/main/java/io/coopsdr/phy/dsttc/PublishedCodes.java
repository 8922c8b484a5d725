package io.coopsdr.phy.dsttc;

import io.coopsdr.phy.BadInputException;
import java.util.List;
import java.util.stream.IntStream;

/** The codes that the paper proposes and those that it compares them with. */
public final class PublishedCodes {
  /**
   * A code of Table I.
   *
   * @param taps the paths per relay, L + 1, for which it keeps full rank
   */
  public record Entry(int taps, TrellisCode code) {}

  public static final List<Entry> TABLE_I =
      List.of(
          entry(2, "5,7"),
          entry(3, "15,17"),
          entry(4, "23,35"),
          entry(5, "53,75"),
          entry(2, "25,33,37"),
          entry(3, "133,145,175"),
          entry(4, "577,773,777"),
          entry(2, "176,157,173,177"),
          entry(3, "1775,1377,1737,1777"));

  private static final List<String> SHIFT_FULL_RANK =
      List.of("1", "4,3", "20,12,3", "100,140,120,17");

  private PublishedCodes() {}

  private static Entry entry(int taps, String generators) {
    return new Entry(taps, TrellisCode.parse(generators));
  }

  /** The shortest code of Table I that covers this many paths. A lone relay sends uncoded. */
  static TrellisCode table(int relays, int taps) {
    if (relays == 1) {
      return TrellisCode.parse("1");
    }
    return TABLE_I.stream()
        .filter(entry -> entry.code().relays() == relays && entry.taps() >= taps)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "Table I has no code for %d relays with %d taps; give generators of your own"
                            .formatted(relays, taps)
                        + " ('coopsdr codes --search' finds some)"))
        .code();
  }

  /** Each relay repeats the one before it {@code taps} symbols later. */
  static TrellisCode delayDiversity(int relays, int taps) {
    if ((relays - 1) * taps > TrellisCode.MAX_MEMORY) {
      throw new BadInputException(
          "delay diversity needs (relays - 1) x taps of at most " + TrellisCode.MAX_MEMORY);
    }
    return new TrellisCode(
        IntStream.range(0, relays).mapToObj(r -> 1 << ((relays - 1 - r) * taps)).toList());
  }

  /** Shang and Xia's shift-full-rank codes, which were designed for flat channels. */
  static TrellisCode shiftFullRank(int relays) {
    if (relays > SHIFT_FULL_RANK.size()) {
      throw new BadInputException("the SFR codes are for up to 4 relays, not " + relays);
    }
    return TrellisCode.parse(SHIFT_FULL_RANK.get(relays - 1));
  }
}
