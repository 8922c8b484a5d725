package io.coopsdr.node.config;

import java.util.Optional;
import java.util.function.Predicate;

/** A condition under which a key has no effect. It is declared with {@link Key#idleIf}. */
@FunctionalInterface
public interface Idle {
  /**
   * Why the key does nothing at this site, or empty if the condition does not hold. The words
   * follow "has no effect, since", and name the key that wins.
   */
  Optional<String> reason(Site at);

  default boolean holds(Site at) {
    return reason(at).isPresent();
  }

  static Idle when(Predicate<Site> holds, String reason) {
    return at -> holds.test(at) ? Optional.of(reason) : Optional.empty();
  }

  /** Idle for some values of another key, which the reason quotes. */
  static <T> Idle when(Key<T> other, Predicate<? super T> holds) {
    return at -> at.find(other).filter(holds).map(value -> at.quote(other));
  }
}
