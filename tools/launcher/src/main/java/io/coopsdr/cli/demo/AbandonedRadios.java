package io.coopsdr.cli.demo;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.radio.Radios;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Switches off the radios of nodes that were killed or crashed, which leaves a HackRF keyed. */
final class AbandonedRadios {
  private final Config config;
  private final Set<String> mayBeOn = ConcurrentHashMap.newKeySet();

  AbandonedRadios(Config config) {
    this.config = config;
  }

  /** Notes that a node has been told to open its radio. */
  void opening(String name) {
    mayBeOn.add(name);
  }

  /**
   * Returns once a dead program's radio is off, also if another thread began on that.
   *
   * @param orderly whether the program ended by itself, and so closed its radio
   */
  synchronized void afterExit(String name, boolean orderly) {
    if (!mayBeOn.remove(name) || orderly) {
      return;
    }
    boolean interrupted = Thread.interrupted();
    try {
      Radios.switchOff(config, NodeId.parse(name));
    } catch (IOException e) {
      // Not as an event: those are dropped while the demo stops.
      System.err.printf(
          "%s: the radio of %s may still be on (%s); run `coopsdr radio-off`, or unplug it%n",
          Demo.NAME, name, Program.describe(e));
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
