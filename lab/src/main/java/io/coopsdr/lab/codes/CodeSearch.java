package io.coopsdr.lab.codes;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsttc.TrellisCode;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the best generators among those with full rank under every delay, by branch and bound.
 * Heavy generators are tried first: no code's free distance exceeds its weight, so light ones are
 * soon ruled out as a group.
 */
public final class CodeSearch {
  private static final int MAX_MEMORY = 14;

  /** What to maximise; the other of the two breaks ties. */
  public enum Goal {
    DISTANCE,
    WEIGHT
  }

  /**
   * What to search for.
   *
   * @param maxDelay the longest delay in symbols, or {@link CodeProperties#ANY_DELAY}
   * @param maxSets how many sets of generators to look at before giving the best so far
   * @param maxTime how long to search before doing so
   */
  public record Request(
      int relays, int taps, int memory, int maxDelay, Goal goal, long maxSets, Duration maxTime) {
    public Request {
      if (relays < 1 || relays > TrellisCode.MAX_RELAYS) {
        throw new BadInputException(
            "relays is " + relays + " but must be from 1 to " + TrellisCode.MAX_RELAYS);
      }
      CodeProperties.requireChannel(taps, maxDelay);
      int least = leastMemory(relays, taps);
      if (memory < least || memory > MAX_MEMORY) {
        throw new BadInputException(
            "full rank for %d relays and %d taps needs a memory of %d or more, and the search"
                    .formatted(relays, taps, least)
                + " takes up to %d; change relays, taps or memory".formatted(MAX_MEMORY));
      }
      if (maxSets < 1) {
        throw new BadInputException("max-sets is " + maxSets + " but must be 1 or more");
      }
      if (maxTime.isNegative() || maxTime.isZero()) {
        throw new BadInputException("max-seconds must be above zero");
      }
    }
  }

  /**
   * What was found.
   *
   * @param exhaustive whether it is proved that no set is better
   */
  public record Result(Optional<CodeProperties> best, long setsTried, boolean exhaustive) {}

  /** The odd inputs below twice this bound the free distance before it is worked out in full. */
  private static final int TRIAL_INPUTS = 64;

  /** The clock is read once in this many sets, and after each trial of a set under all delays. */
  private static final int SETS_PER_CLOCK_READING = 4096;

  private final long startNanos = System.nanoTime();
  private final Request request;
  private final int[] candidates;

  /** For each candidate g, the weight of u·g for each trial input u = 1, 3, 5, ... */
  private final byte[][] trialWeights;

  /** For each depth, the sum of those over the generators chosen before it. */
  private final int[][] sums;

  private final int[] chosen;
  private final ShiftRank ranks;
  private int[] best = {};
  private int bestDistance;
  private int bestWeight;
  private long setsTried;
  private boolean outOfTime;
  private boolean cutShort;

  private CodeSearch(Request request) {
    this.request = request;
    candidates =
        IntStream.range(1, 2 << request.memory())
            .boxed()
            .sorted(Comparator.comparing(Integer::bitCount).reversed())
            .mapToInt(Integer::intValue)
            .toArray();
    trialWeights = new byte[candidates.length][TRIAL_INPUTS];
    for (int i = 0; i < candidates.length; i++) {
      for (int trial = 0; trial < TRIAL_INPUTS; trial++) {
        trialWeights[i][trial] = (byte) Integer.bitCount(product(2 * trial + 1, candidates[i]));
      }
    }
    sums = new int[request.relays()][TRIAL_INPUTS];
    chosen = new int[request.relays()];
    ranks = new ShiftRank(chosen, request.memory(), request.taps(), request.maxDelay());
  }

  /** Theorem 2: full rank needs a memory of (M − 1)(L + 1). */
  public static int leastMemory(int relays, int taps) {
    return (relays - 1) * taps;
  }

  public static Result run(Request request) {
    CodeSearch search = new CodeSearch(request);
    search.choose(0, 0);
    return new Result(search.properties(), search.setsTried, !search.cutShort);
  }

  private Optional<CodeProperties> properties() {
    if (best.length == 0) {
      return Optional.empty();
    }
    // A generator is its polynomial written from the other end.
    IntStream generators =
        Arrays.stream(best).map(g -> Integer.reverse(g) >>> (31 - request.memory())).sorted();
    TrellisCode code = new TrellisCode(generators.boxed().toList());
    return Optional.of(CodeProperties.of(code, request.taps(), request.maxDelay()));
  }

  private void choose(int depth, int first) {
    int left = chosen.length - depth;
    for (int i = first; i < candidates.length; i++) {
      int heaviest = sums[depth][0] + left * trialWeights[i][0];
      if (!improves(heaviest, heaviest)) {
        return;
      }
      if (setsTried == request.maxSets() || outOfTime) {
        cutShort = true;
        return;
      }
      if (++setsTried % SETS_PER_CLOCK_READING == 0) {
        readClock();
      }
      chosen[depth] = candidates[i];
      if (left == 1) {
        consider(sums[depth], trialWeights[i], heaviest);
      } else if (hasFullSynchronousRank(depth + 1)) {
        for (int trial = 0; trial < TRIAL_INPUTS; trial++) {
          sums[depth + 1][trial] = sums[depth][trial] + trialWeights[i][trial];
        }
        choose(depth + 1, i + 1);
      }
    }
  }

  /** The tests come in order of cost. */
  private void consider(int[] others, byte[] last, int weight) {
    for (int trial = 0; trial < TRIAL_INPUTS; trial++) {
      if (!improves(others[trial] + last[trial], weight)) {
        return;
      }
    }
    if (!hasFullSynchronousRank(chosen.length)) {
      return;
    }
    if (ranks.isAlwaysFull()) {
      int distance = FreeDistance.of(chosen, request.memory());
      if (improves(distance, weight)) {
        best = chosen.clone();
        bestDistance = distance;
        bestWeight = weight;
      }
    }
    readClock();
  }

  private void readClock() {
    outOfTime = Duration.ofNanos(System.nanoTime() - startNanos).compareTo(request.maxTime()) >= 0;
  }

  private boolean hasFullSynchronousRank(int relays) {
    return ranks.synchronousRank(relays) == relays * request.taps();
  }

  private boolean improves(int distance, int weight) {
    return request.goal() == Goal.DISTANCE
        ? distance > bestDistance || (distance == bestDistance && weight > bestWeight)
        : weight > bestWeight || (weight == bestWeight && distance > bestDistance);
  }

  /** The product of two binary polynomials. */
  private static int product(int a, int b) {
    int product = 0;
    for (int rest = a; rest != 0; rest &= rest - 1) {
      product ^= b * Integer.lowestOneBit(rest);
    }
    return product;
  }
}
