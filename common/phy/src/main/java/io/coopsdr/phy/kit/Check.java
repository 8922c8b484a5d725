package io.coopsdr.phy.kit;

import java.util.Locale;

/**
 * One seeded test of a scheme.
 *
 * @param name what must hold
 */
public record Check(String name, Runnable body) implements Runnable {
  /** Throws an {@link AssertionError} that says what was found instead, if it does not hold. */
  @Override
  public void run() {
    body.run();
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  static void require(boolean holds, String format, Object... values) {
    if (!holds) {
      throw new AssertionError(String.format(Locale.ROOT, format, values));
    }
  }
}
