package io.coopsdr.cli.doctor;

import java.util.Map;

/**
 * One line of the doctor's report.
 *
 * @param verdict {@link #OK}, or a word or two for the fault
 * @param settings the keys to change, with their new values
 */
record Finding(String subject, String verdict, String text, Map<String, Number> settings) {
  static final String OK = "ok";

  Finding(String subject, String verdict, String text) {
    this(subject, verdict, text, Map.of());
  }

  boolean passes() {
    return verdict.equals(OK);
  }
}
