package io.coopsdr.node.config;

import java.util.List;
import java.util.function.Consumer;

/**
 * A table of the configuration file.
 *
 * @param title a few words on what the table sets
 * @param keys all with the same section name
 * @param check refuses impossible combinations with a {@link io.coopsdr.phy.BadInputException} that
 *     gives the remedy; every program runs it before it starts
 */
public record Section(String title, List<Key<?>> keys, Consumer<Config> check) {
  public Section(String title, List<Key<?>> keys) {
    this(title, keys, config -> {});
  }

  String name() {
    return keys.get(0).section();
  }
}
