package io.coopsdr.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.coopsdr.node.Program;
import java.util.HashMap;
import java.util.Map;

/** How the demo's programs ended, and what that makes of the run. */
final class Exits {
  /** A process that a signal ended has this status plus the signal's number. */
  private static final int SIGNALLED = 128;

  private final Map<String, JsonNode> exits = new HashMap<>();
  private String culprit = "";

  void add(String name, JsonNode exit) {
    exits.put(name, exit);
  }

  /** Marks the program whose end has stopped the run. */
  void blame(String name) {
    culprit = name;
  }

  boolean contains(String name) {
    return exits.containsKey(name);
  }

  int statusOf(String name) {
    return exitOf(name).path("status").asInt();
  }

  /** Whether the run stopped because a program refused its input or settings. */
  boolean isRefusal() {
    return statusOf(culprit) == Program.BAD_INPUT;
  }

  private JsonNode exitOf(String name) {
    return exits.getOrDefault(name, MissingNode.getInstance());
  }

  /** A program's name and how it ended. */
  String describe(String name) {
    int status = statusOf(name);
    if (exitOf(name).has("error")) {
      return name + " failed: " + exitOf(name).get("error").asText();
    } else if (status > SIGNALLED) {
      return name + " was ended by signal " + (status - SIGNALLED);
    }
    return name + " ended with status " + status;
  }

  /** Why the run failed, or nothing if it did not: the first fault, then what is missing. */
  String error(boolean interrupted) {
    String missing = exitOf(Demo.DESTINATION).path("error").asText();
    // A destination that dies while it winds up may not have written everything.
    String first =
        culprit.isEmpty() && statusOf(Demo.DESTINATION) != 0 ? Demo.DESTINATION : culprit;
    if (interrupted || first.isEmpty() || (first.equals(Demo.DESTINATION) && !missing.isEmpty())) {
      return missing;
    }
    boolean explained = missing.isEmpty() || exitOf(first).has("error");
    return describe(first) + (explained ? "" : "; " + missing);
  }
}
