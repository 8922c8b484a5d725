package io.coopsdr.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.coopsdr.cli.Main;
import io.coopsdr.node.Program;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A user's visit to the running demo, in a real browser. */
@Timeout(240)
class DashboardBrowserTest {
  private static final String DELIVERED = number("#frames-delivered");

  @Test
  void aRelayIsSwitchedOffAndFramesKeepArriving(@TempDir Path profile) throws Exception {
    Optional<Path> chromium = Browser.findChromium();
    assumeTrue(
        chromium.isPresent() || "true".equals(System.getenv("COOPSDR_REQUIRE_ALL_TESTS")),
        "needs chromium on the PATH");
    StringWriter printed = new StringWriter();
    Thread demo = new Thread(() -> runDemo(new PrintWriter(printed, true)));
    demo.start();
    try (Browser browser = new Browser(chromium.orElseThrow(), profile)) {
      browser.open(awaitAddress(printed, demo));
      browser.await(DELIVERED + " > 0 && " + text("#goodput") + ".endsWith('b/s')");
      browser.await(number("#link-relay2-destination text") + " > 15");
      browser.await(number("#link-source-relay2 text") + " > 15");
      browser.await(text("#relay2 .state") + " === 'forwarding'");
      browser.await(hasInk("#constellation") + " && " + hasInk("#waterfall"));

      browser.click("[name='relay.relay2.enabled']", 0.5);
      browser.await(text("#relay2 .state") + " === 'switched off'");
      browser.await("document.querySelector('#link-relay2-destination.idle')");
      awaitMoreFrames(browser);
      assertThat(browser.evaluate(text("#relay2 .delay")).asText()).isEqualTo("–");

      browser.click("[name='channel.relay1-destination.snr']", 0.97);
      browser.await(number("#link-relay1-destination text") + " > 27");

      browser.click("#schemes [value='stfbc']", 0.5);
      browser.await("document.querySelector('#schemes [aria-pressed=true]').value === 'stfbc'");
      awaitMoreFrames(browser);
      assertThat(browser.errors).isEmpty();
    } finally {
      demo.interrupt();
      demo.join();
    }
  }

  private static void runDemo(PrintWriter out) {
    Program.commandLine(Main.class)
        .setOut(out)
        .setErr(out)
        .execute("demo", "--frames", "0", "--sample-rate", "1M", "--set", "schedule.warm_up=0");
  }

  private static String awaitAddress(StringWriter printed, Thread demo) throws Exception {
    while (true) {
      Matcher address = Pattern.compile("http://\\S+/").matcher(printed.toString());
      if (address.find()) {
        return address.group();
      }
      assertThat(demo.isAlive()).as(printed.toString()).isTrue();
      Thread.sleep(50);
    }
  }

  private static void awaitMoreFrames(Browser browser) throws Exception {
    browser.await(DELIVERED + " > 0 && (window.before = " + DELIVERED + ")");
    browser.await(DELIVERED + " > window.before + 30");
  }

  private static String text(String selector) {
    return "document.querySelector('" + selector + "').textContent";
  }

  private static String number(String selector) {
    return "parseFloat(" + text(selector) + ".replaceAll(',', ''))";
  }

  /** Whether a canvas has pixels of a strong colour, which its grid does not. */
  private static String hasInk(String selector) {
    return """
        ((c) => c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some(
          (red, n, all) => n %% 4 === 0 && all[n + 1] > red + 60))(document.querySelector('%s'))
        """
        .formatted(selector);
  }
}
