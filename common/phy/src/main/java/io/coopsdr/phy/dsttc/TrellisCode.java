package io.coopsdr.phy.dsttc;

import io.coopsdr.phy.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One binary generator per relay. As in the paper's tables, the leftmost of {@code memory() + 1}
 * bits multiplies the newest input, so in [4,1] the first relay sends u(D) and the second D²·u(D).
 */
public record TrellisCode(List<Integer> generators) {
  public static final int MAX_RELAYS = 8;
  static final int MAX_MEMORY = 20;

  public TrellisCode {
    generators = List.copyOf(generators);
    if (generators.isEmpty() || generators.size() > MAX_RELAYS) {
      throw new BadInputException(
          "give 1 to " + MAX_RELAYS + " generators, one per relay, not " + generators.size());
    }
    if (generators.stream().anyMatch(g -> g < 1 || g >= 2 << MAX_MEMORY)) {
      throw new BadInputException(
          "each generator must be above zero and at most " + (MAX_MEMORY + 1) + " bits long");
    }
  }

  /** Reads octal generators such as {@code 5,7} or {@code [25, 33, 37]}. */
  public static TrellisCode parse(String text) {
    String[] words = text.replaceAll("^\\s*\\[|]\\s*$", "").strip().split("\\s*,\\s*|\\s+", -1);
    if (!Arrays.stream(words).allMatch(word -> word.matches("[0-7]{1,10}"))) {
      throw new BadInputException(
          "'" + text + "' is not a list of octal generators; write digits 0 to 7, as in 5,7");
    }
    return new TrellisCode(Arrays.stream(words).map(word -> Integer.parseInt(word, 8)).toList());
  }

  public int relays() {
    return generators.size();
  }

  /** Refuses a code that was written for another number of relays. */
  public void requireRelays(int relays) {
    if (relays != relays()) {
      throw new BadInputException(
          "%d relays need %d generators, but %s has %d".formatted(relays, relays, this, relays()));
    }
  }

  /** The memory order v: the longest generator has v + 1 bits. */
  public int memory() {
    return 31 - Integer.numberOfLeadingZeros(generators.stream().reduce(0, (a, b) -> a | b));
  }

  /** A relay's polynomial g(D), in which bit d is the coefficient of D^d. Relays count from 0. */
  public int polynomial(int relay) {
    return Integer.reverse(generators.get(relay)) >>> (31 - memory());
  }

  /** The generators in octal, as {@link #parse} reads them. */
  @Override
  public String toString() {
    return generators.stream().map(Integer::toOctalString).collect(Collectors.joining(","));
  }
}
