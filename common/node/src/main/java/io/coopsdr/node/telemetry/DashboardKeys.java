package io.coopsdr.node.telemetry;

import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.Section;
import java.util.List;

/** The {@code [dashboard]} table. */
public final class DashboardKeys {
  public static final Key<String> HOST =
      Key.text("dashboard.host", "127.0.0.1", "The address at which the dashboard listens.");
  public static final Key<Integer> PORT =
      Key.integer("dashboard.port", "0", 0, 65535, "Its TCP port; 0 picks a free one.");
  public static final Key<String> TOKEN =
      Key.secret("dashboard.token", "A secret, required on any address but loopback.");

  public static final Section SECTION =
      new Section("The dashboard's server", List.of(HOST, PORT, TOKEN));

  private DashboardKeys() {}
}
