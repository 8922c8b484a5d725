package io.coopsdr.cli.doctor;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.PrintWriter;
import java.util.Map;
import java.util.TreeMap;

/**
 * One line of the doctor's report.
 *
 * @param verdict {@link #OK}, or a word or two for the fault
 * @param settings the keys to change, with their new values
 */
record Finding(String subject, String verdict, String text, Map<String, Number> settings) {
  static final String OK = "ok";

  /** Worth knowing, but no reason to fail. */
  static final String WARNING = "warning";

  Finding(String subject, String verdict, String text) {
    this(subject, verdict, text, Map.of());
  }

  boolean passes() {
    return verdict.equals(OK) || verdict.equals(WARNING);
  }

  void print(PrintWriter out, boolean json) {
    if (json) {
      out.println(new ObjectMapper().valueToTree(this).toString());
    } else {
      out.printf("%-12s%-15s%s%n", subject, verdict, text);
      new TreeMap<>(settings)
          .forEach((key, value) -> out.printf("%27s--set %s=%s%n", "", key, value));
    }
    out.flush();
  }
}
