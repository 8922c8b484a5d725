package io.coopsdr.radio.hackrf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.NativeLibrary;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.hackrf.HackRfSettings.Gains;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Puts the simulated radios of src/test/c under the real libhackrf. The stand-in has libusb's
 * soname and is loaded first, so the real libusb, and any real radio, is never reached.
 */
final class SimulatedHackRfs implements BeforeEachCallback, AfterEachCallback {
  static final SignalPlan PLAN = new SignalPlan(915e6, 2e6, true, 0);

  /** The shipped configurations' gains, which suit the stand-in's 50 dB between ports. */
  static final Gains GAINS = new Gains(32, 20, false, 44, false);

  /** So tolerant that no burst is late, however busy the machine is. */
  static final Turnaround PATIENT = new Turnaround(Turnaround.Start.UNWIRED, 0.0002, 1e4);

  private static final String SLOWDOWN = "coopsdr.hackrf.slowdown";
  private static NativeLibrary standIn;
  private static final String MISSING = prepare();

  private final List<AutoCloseable> opened = new ArrayList<>();

  /** Returns what is missing, or nothing. */
  private static String prepare() {
    try {
      Path library = Files.createTempFile("simulated-hackrf", ".so");
      try {
        Process compiler =
            new ProcessBuilder("sh", "src/test/c/build", library.toString())
                .redirectErrorStream(true)
                .start();
        String output =
            new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (compiler.waitFor() != 0) {
          return "needs Linux, a C compiler and libusb's header: " + output;
        }
        standIn = NativeLibrary.getInstance(library.toString());
      } finally {
        Files.delete(library);
      }
      return HackRfLibrary.load().serials().equals(List.of("5157" + "0".repeat(27) + "1"))
          ? ""
          : "needs a libhackrf that is linked to libusb-1.0.so.0";
    } catch (IOException | InterruptedException | UnsatisfiedLinkError e) {
      return "needs libhackrf and a C compiler: " + e.getMessage();
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    assumeTrue(
        MISSING.isEmpty() || "true".equals(System.getenv("COOPSDR_REQUIRE_ALL_TESTS")), MISSING);
    assertThat(MISSING).isEmpty();
    set("reset units=6");
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    System.clearProperty(SLOWDOWN);
    for (AutoCloseable radio : opened) {
      radio.close();
    }
  }

  /** Takes the options that simulated_hackrf.h lists. */
  void set(String options) {
    standIn.getFunction("hackrf_sim_set").invokeVoid(new Object[] {options});
  }

  double get(int unit, String name) {
    return standIn.getFunction("hackrf_sim_get").invokeDouble(new Object[] {unit, name});
  }

  void slowdown(double factor) {
    set("slowdown=" + factor);
    System.setProperty(SLOWDOWN, "" + factor);
  }

  /** Closes it after the test. */
  <T extends AutoCloseable> T closing(T radio) {
    opened.add(radio);
    return radio;
  }

  static HackRfSettings settings(int unit) {
    return settings(unit, GAINS, true);
  }

  static HackRfSettings settings(int unit, Gains gains, boolean transmit) {
    return new HackRfSettings("000" + unit, PLAN, gains, false, false, false, transmit);
  }

  static void assertFails(Radio radio, String message) {
    assertThatThrownBy(() -> receiveUntil(radio, () -> false))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(message);
  }

  /** Receives until the condition holds, and returns the latest block's end. */
  static long receiveUntil(Radio radio, BooleanSupplier done) throws IOException {
    RxBlock block = new RxBlock(1 << 15);
    do {
      assertThat(radio.receive(block)).isTrue();
    } while (!done.getAsBoolean());
    return block.endSample();
  }
}
