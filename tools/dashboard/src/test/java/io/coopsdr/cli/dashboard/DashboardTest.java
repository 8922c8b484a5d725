package io.coopsdr.cli.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.JsonLines;
import io.coopsdr.node.telemetry.RunningLink;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The server over plain HTTP, on a link whose events the test makes. */
@Timeout(60)
class DashboardTest implements RunningLink {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String HOST = "Host: 127.0.0.1";

  private volatile Config config = Config.defaults();
  private Consumer<ObjectNode> listener;
  private Dashboard dashboard;

  @Override
  public Config config() {
    return config;
  }

  @Override
  public void listen(Consumer<ObjectNode> listener) {
    this.listener = listener;
  }

  @Override
  public void change(String... assignments) {
    config = config.set(assignments).checked();
  }

  @AfterEach
  void close() {
    if (dashboard != null) {
      dashboard.close();
    }
  }

  @Test
  void servesItsOwnFilesAndNoOthers() throws IOException {
    dashboard = new Dashboard(this, Dashboard.DEMO);
    assertThat(dashboard.address()).startsWith("http://127.0.0.1:");
    assertThat(get("/", HOST)).contains("200 OK", "text/html", "default-src 'self'", "main.js");
    assertThat(get("/uPlot.iife.min.js", HOST)).contains("200 OK", "text/javascript");
    for (String path : new String[] {"/Routes.class", "/../dashboard/main.js", "/none.js"}) {
      assertThat(get(path, HOST)).contains("404 Not Found");
    }
    assertThat(get("/state?after=soon", HOST)).contains("400 Bad Request");
    assertThat(get("/control", HOST)).contains("405 Method Not Allowed");
  }

  @Test
  void checksHostAndOrigin() throws IOException {
    dashboard = new Dashboard(this, Dashboard.DEMO);
    assertThat(get("/state", "Host: localhost:8080")).contains("200 OK");
    assertThat(get("/state", "Host: [::1]:8080")).contains("200 OK");
    assertThat(get("/state", "Host: other.example")).contains("403 Forbidden");
    assertThat(get("/state", "Accept: */*")).contains("403 Forbidden");
    String change = "relay.relay1.enabled=false";
    assertThat(post(change, HOST, "Origin: http://other.example")).contains("403 Forbidden");
    assertThat(post(change, HOST, "Origin: http://127.0.0.1:1")).contains("403 Forbidden");
    assertThat(config.given()).isEmpty();
    assertThat(post(change, HOST, "Origin: http://127.0.0.1")).contains("200 OK");
    assertThat(config.given()).isEqualTo(Map.of("relay.relay1.enabled", "false"));
  }

  @Test
  void anyAddressButLoopbackNeedsATokenAndEveryRequestThenDoes() throws IOException {
    config = Config.defaults().set("dashboard.host=0.0.0.0");
    assertThatThrownBy(() -> new Dashboard(this, Dashboard.DEMO))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("set dashboard.token");

    config = Config.defaults().set("dashboard.token=sesame");
    dashboard = new Dashboard(this, Dashboard.DEMO);
    assertThat(dashboard.address()).doesNotContain("sesame");
    assertThat(get("/", HOST)).contains("401 Unauthorized");
    assertThat(get("/state?token=barley", HOST)).contains("401 Unauthorized");
    assertThat(post("link.scheme=zp", HOST)).contains("401 Unauthorized");
    assertThat(get("/state", HOST, "Authorization: Bearer sesame"))
        .contains("200 OK")
        .doesNotContain("sesame");
    String cookie = get("/?token=sesame", HOST).replaceFirst("(?s).*set-cookie: ([^;]+);.*", "$1");
    assertThat(get("/state", HOST, "Cookie: " + cookie)).contains("200 OK");
  }

  @Test
  void changesOnlyWhatItsProgramCanActOn() throws IOException {
    dashboard = new Dashboard(this, "relay2");
    assertThat(state(0).get("controls").fieldNames())
        .toIterable()
        .containsExactly("relay.relay2.enabled", "relay.relay2.precorrect");
    assertThat(post("link.scheme=zp", HOST)).contains("400 Bad Request", "cannot change");
    assertThat(post("relay.relay2.enabled=maybe", HOST)).contains("400", "use true or false");
    assertThat(config.given()).isEmpty();
  }

  @Test
  void aChangeOfSchemeKeepsTheModeOrTakesTheNextLowerOne() throws IOException {
    dashboard = new Dashboard(this, Dashboard.DEMO);
    assertThat(post("link.mode=13", HOST)).contains("400", "sf has no mode 13");
    assertThat(post("link.mode=12", HOST)).contains("200 OK");
    assertThat(post("link.scheme=zp", HOST)).contains("200 OK");
    assertThat(state(0).at("/link/mode").asInt()).isEqualTo(12);
    assertThat(post("link.scheme=dsttc", HOST)).contains("200 OK");
    assertThat(state(0).at("/controls/link.mode/value").asInt()).isEqualTo(9);
  }

  @Test
  void aStatusCarriesTheMeansOfTheFramesBeforeIt() throws IOException {
    dashboard = new Dashboard(this, "destination");
    for (int n = 0; n < 2; n++) {
      ObjectNode frame = JsonLines.event("frame").put("snr_db", 20 * n);
      frame.putArray("relays").addObject().put("id", 2).put("snr_db", 10 * n).put("cfo_hz", n);
      listener.accept(frame);
    }
    listener.accept(JsonLines.event("status").put("frames_delivered", 2));
    JsonNode recent = state(0).at("/events/0/recent");
    assertThat(recent.get("snr_db").asDouble()).isEqualTo(17.03);
    assertThat(recent.at("/relays/0/snr_db").asDouble()).isEqualTo(7.4);
    assertThat(recent.at("/relays/0/cfo_hz").asDouble()).isEqualTo(0.5);
    assertThat(state(1).get("events")).isEmpty();
  }

  @Test
  void aBrowserThatNeverReadsHoldsUpNothingAndTheHistoryStaysBounded() throws IOException {
    dashboard = new Dashboard(this, Dashboard.DEMO);
    ObjectNode status = JsonLines.event("status").put("padding", "x".repeat(1000));
    try (Socket stuck = connect()) {
      for (int n = 0; n < 3 * History.MAX_EVENTS; n++) {
        listener.accept(status);
        if (n == History.MAX_EVENTS) {
          String request = "GET /state HTTP/1.1\r\n" + HOST + "\r\n\r\n";
          stuck.getOutputStream().write(request.repeat(20).getBytes(UTF_8));
        }
      }
      JsonNode state = state(0);
      assertThat(state.get("last").asInt()).isEqualTo(3 * History.MAX_EVENTS);
      assertThat(state.get("events").size()).isEqualTo(History.MAX_EVENTS);
    }
  }

  private JsonNode state(long after) throws IOException {
    return JSON.readTree(get("/state?after=" + after, HOST).split("\r\n\r\n", 2)[1]);
  }

  private String get(String path, String... headers) throws IOException {
    return request("GET " + path, "", headers);
  }

  private String post(String body, String... headers) throws IOException {
    return request("POST /control", body, headers);
  }

  private String request(String line, String body, String... headers) throws IOException {
    try (Socket socket = connect()) {
      String request =
          "%s HTTP/1.1\r\n%s\r\nConnection: close\r\nContent-Length: %d\r\n\r\n%s"
              .formatted(line, String.join("\r\n", headers), body.length(), body);
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private Socket connect() throws IOException {
    return new Socket(InetAddress.getLoopbackAddress(), URI.create(dashboard.address()).getPort());
  }
}
