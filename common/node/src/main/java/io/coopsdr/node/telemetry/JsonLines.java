package io.coopsdr.node.telemetry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The connection between the demo and one of its programs: a JSON object on each line. */
public final class JsonLines implements AutoCloseable {
  /** The environment variable that holds the demo's loopback port and secret, as PORT:SECRET. */
  public static final String SUPERVISOR_VARIABLE = "COOPSDR_SUPERVISOR";

  private static final int MAX_LINE_LENGTH = 1 << 20;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Socket socket;
  private final BufferedReader reader;

  public JsonLines(Socket socket) throws IOException {
    this.socket = socket;
    socket.setTcpNoDelay(true);
    reader =
        new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
  }

  /** A new object whose {@code event} field has this value. */
  public static ObjectNode event(String name) {
    return JsonNodeFactory.instance.objectNode().put("event", name);
  }

  /** The line that gives a program its settings, at the start and at each change. */
  public static ObjectNode configure(Config config) {
    ObjectNode line = event("configure");
    config.given().forEach(line.putObject("values")::put);
    return line;
  }

  /** The settings in a line from {@link #configure}. */
  public static Config configOf(ObjectNode line) {
    Config config = Config.defaults();
    for (Map.Entry<String, JsonNode> value : line.path("values").properties()) {
      config = config.with(value.getKey(), value.getValue().asText());
    }
    return config;
  }

  /** A measurement to so many decimal places; null, as JSON has it, when it is not finite. */
  public static @Nullable Double rounded(double value, int places) {
    double scale = Math.pow(10, places);
    return Double.isFinite(value) ? Math.rint(value * scale) / scale + 0.0 : null;
  }

  /** The next object, or null when the other side has gone. */
  public @Nullable ObjectNode read() {
    StringBuilder line = new StringBuilder();
    try {
      for (int c = reader.read(); c >= 0 && line.length() < MAX_LINE_LENGTH; c = reader.read()) {
        if (c == '\n') {
          return JSON.readTree(line.toString()) instanceof ObjectNode object ? object : null;
        }
        line.append((char) c);
      }
      return null;
    } catch (IOException e) {
      return null;
    }
  }

  /** Sends an object, and tells whether the other side is still there. */
  public synchronized boolean write(ObjectNode object) {
    try {
      String line = JSON.writeValueAsString(object) + "\n";
      socket.getOutputStream().write(line.getBytes(StandardCharsets.UTF_8));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
