package io.coopsdr.lab.codes;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsttc.TrellisCode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What decides the diversity and coding gain of a code on channels of {@code taps} = L + 1 paths.
 *
 * @param synchronousRank the binary rank of the generator matrix without delays
 * @param worstRank its least rank over all the delays tried
 * @param worstDelays each relay's delay in symbols, in one pattern that gives that rank
 * @param freeDistance that of the rate-1/M convolutional code with these generators
 * @param weight the ones in the generator matrix: those of the generators, once for each path
 */
public record CodeProperties(
    TrellisCode code,
    int taps,
    int synchronousRank,
    int worstRank,
    List<Integer> worstDelays,
    int freeDistance,
    int weight) {
  private static final int MAX_TAPS = 16;

  /** The limit on delay that stands for every shift. */
  public static final int ANY_DELAY = Integer.MAX_VALUE;

  /** Examines a code for delays from 0 to {@code maxDelay} symbols. */
  public static CodeProperties of(TrellisCode code, int taps, int maxDelay) {
    requireChannel(taps, maxDelay);
    int[] polynomials = IntStream.range(0, code.relays()).map(code::polynomial).toArray();
    ShiftRank ranks = new ShiftRank(polynomials, code.memory(), taps, maxDelay);
    return new CodeProperties(
        code,
        taps,
        ranks.synchronousRank(code.relays()),
        ranks.worstRank(),
        ranks.worstDelays(),
        FreeDistance.of(polynomials, code.memory()),
        taps * Arrays.stream(polynomials).map(Integer::bitCount).sum());
  }

  static void requireChannel(int taps, int maxDelay) {
    if (taps < 1 || taps > MAX_TAPS) {
      throw new BadInputException("taps is " + taps + " but must be from 1 to " + MAX_TAPS);
    }
    if (maxDelay < 0) {
      throw new BadInputException("max-delay is " + maxDelay + " but must be 0 or more");
    }
  }

  /** M(L + 1), the number of paths. */
  public int fullRank() {
    return code.relays() * taps;
  }

  public boolean hasFullDiversity() {
    return worstRank == fullRank();
  }

  /** The first bound of equation 16 on the diversity product of BPSK, 4·d_free/M. */
  public double diversityProductBound() {
    return 4.0 * freeDistance / code.relays();
  }

  /** Its second and looser bound, 4·weight/(M(L + 1)). */
  public double weightBound() {
    return 4.0 * weight / fullRank();
  }
}
