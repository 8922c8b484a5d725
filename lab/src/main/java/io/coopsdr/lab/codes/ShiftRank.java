package io.coopsdr.lab.codes;

import io.coopsdr.phy.BadInputException;
import java.util.Arrays;
import java.util.List;

/**
 * The least binary rank of the generator matrix G^a over the relays' delays, which by Theorem 1 of
 * Zhong, Zhu and Nallanathan is the diversity order that the code guarantees.
 *
 * <p>Relays are placed in order of arrival. One that comes v + L + 1 symbols or more after the one
 * before it shares no column with any earlier relay, so longer gaps give no new rank and a finite
 * search covers every delay.
 */
final class ShiftRank {
  private static final double MAX_PATTERNS = 2e8;

  /** A pattern costs about taps · width steps, and this many take some tens of seconds. */
  private static final double MAX_STEPS = 4e9;

  private final int[] polynomials;
  private final int taps;
  private final int width;
  private final int maxDelay;

  /** For each depth, the reduced rows by their first column, counted from the latest delay. */
  private final long[][] pivots;

  private final int[] delays;
  private int[] worstDelays;
  private int worstLoss;
  private int enoughLoss;

  /** Reads {@code polynomials}, of degree up to {@code memory}, anew at every question. */
  ShiftRank(int[] polynomials, int memory, int taps, int maxDelay) {
    this.polynomials = polynomials;
    this.taps = taps;
    this.maxDelay = maxDelay;
    width = memory + taps;
    int relays = polynomials.length;
    pivots = new long[relays + 1][width];
    delays = new int[relays];
    worstDelays = new int[relays];
    double patterns = 1;
    for (int relay = 2; relay <= relays; relay++) {
      patterns *= relay * (width + 1.0);
    }
    double limit = Math.min(MAX_PATTERNS, MAX_STEPS / (taps * width));
    if (Math.min(patterns, Math.pow(maxDelay + 1.0, relays)) > limit) {
      throw new BadInputException(
          "there are too many patterns of delay to try; set --max-delay to %d or less"
              .formatted((int) Math.pow(limit, 1.0 / relays) - 1));
    }
  }

  int worstRank() {
    return polynomials.length * taps - loss(Integer.MAX_VALUE);
  }

  /** Delays that give the rank that {@link #worstRank} last found. */
  List<Integer> worstDelays() {
    return Arrays.stream(worstDelays).boxed().toList();
  }

  /** The rank of the first {@code relays} generators when all arrive together. */
  int synchronousRank(int relays) {
    Arrays.fill(pivots[1], 0);
    int rank = 0;
    for (int relay = 0; relay < relays; relay++) {
      rank += addRows(pivots[1], polynomials[relay]);
    }
    return rank;
  }

  /** Whether no delays cost any rank; it stops at the first that do. */
  boolean isAlwaysFull() {
    return loss(1) == 0;
  }

  private int loss(int enough) {
    enoughLoss = enough;
    worstLoss = -1;
    place(0, 0, -1, 0, 0);
    return worstLoss;
  }

  private void place(int depth, int placed, int previous, int delay, int loss) {
    if (depth == polynomials.length) {
      if (loss > worstLoss) {
        worstLoss = loss;
        worstDelays = delays.clone();
      }
      return;
    }
    int widestGap = depth == 0 ? 0 : Math.min(width, maxDelay - delay);
    long[] next = pivots[depth + 1];
    for (int gap = 0; gap <= widestGap; gap++) {
      // Relays that arrive together are tried in one order only.
      for (int relay = gap == 0 ? previous + 1 : 0; relay < polynomials.length; relay++) {
        if ((placed & (1 << relay)) == 0 && worstLoss < enoughLoss) {
          // A row that starts before the new delay can never cancel a later row.
          for (int column = 0; column < width; column++) {
            next[column] = column + gap < width ? pivots[depth][column + gap] >>> gap : 0;
          }
          delays[relay] = delay + gap;
          int lost = taps - addRows(next, polynomials[relay]);
          place(depth + 1, placed | (1 << relay), relay, delay + gap, loss + lost);
        }
      }
    }
  }

  /** Gaussian elimination of one relay's rows D^l·g(D); gives how many were independent. */
  private int addRows(long[] rows, long polynomial) {
    int added = 0;
    for (int path = 0; path < taps; path++) {
      long row = polynomial << path;
      while (row != 0 && rows[Long.numberOfTrailingZeros(row)] != 0) {
        row ^= rows[Long.numberOfTrailingZeros(row)];
      }
      if (row != 0) {
        rows[Long.numberOfTrailingZeros(row)] = row;
        added++;
      }
    }
    return added;
  }
}
