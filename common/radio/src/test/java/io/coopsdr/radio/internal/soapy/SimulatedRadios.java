package io.coopsdr.radio.internal.soapy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.internal.soapy.SoapySettings.Band;
import io.coopsdr.radio.internal.soapy.SoapySettings.Chain;
import io.coopsdr.radio.internal.soapy.SoapySettings.Clocks;
import io.coopsdr.radio.internal.soapy.SoapySettings.Timekeeper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Puts the simulated radios of src/test/cpp under the real libSoapySDR. Their folder is made the
 * library's only one, so no real driver is ever loaded.
 */
final class SimulatedRadios implements BeforeEachCallback, AfterEachCallback {
  static final double RATE_HZ = 600e3;

  /** Gains that suit the simulated 50 dB between ports. */
  private static final Map<String, Double> RECEIVE_DB =
      Map.of("uhd", 48.0, "lime", 36.0, "bladerf", 33.0, "plutosdr", 48.0);

  private static final Map<String, Double> SEND_DB =
      Map.of("uhd", 70.0, "lime", 44.0, "bladerf", 46.0, "plutosdr", 69.0);

  private static NativeLibrary module;
  private static final String MISSING = prepare();

  private final List<Radio> opened = new ArrayList<>();

  /** Settings to change before a radio is opened. The times forgive a very busy machine. */
  static final class Setup {
    Arguments device;
    Map<String, Double> receiveGains = Map.of();
    Map<String, Double> sendGains = Map.of();
    boolean receives = true;
    boolean sends = true;
    boolean consent = true;
    boolean closeBursts;
    double frequencyHz = 915e6;
    double rateHz = RATE_HZ;
    int antennas = 1;
    String receiveAntenna;
    String clockSource;
    Double delaySamples;
    Timekeeper timekeeper = Timekeeper.AUTO;
    Arguments streamArguments = Arguments.NONE;

    Setup receiving() {
      sends = false;
      return this;
    }

    Setup sending() {
      receives = false;
      return this;
    }

    /** Skips the probes. */
    Setup calibrated() {
      delaySamples = 0.0;
      return this;
    }

    SoapySettings settings() {
      return new SoapySettings(
          Optional.of(new Chain(device, Optional.ofNullable(receiveAntenna), receiveGains))
              .filter(chain -> receives),
          Optional.of(new Chain(device, Optional.empty(), sendGains)).filter(chain -> sends),
          new Band(frequencyHz, rateHz, Optional.empty(), Optional.empty()),
          new Clocks(
              timekeeper,
              Optional.ofNullable(clockSource),
              Optional.empty(),
              Optional.ofNullable(delaySamples),
              0.1,
              Optional.of(0.4),
              closeBursts),
          0,
          antennas,
          streamArguments,
          consent);
    }
  }

  /** Returns what is missing, or nothing. */
  private static String prepare() {
    try {
      Path folder = Files.createTempDirectory("simulated-soapy");
      Path library = folder.resolve("libsimulated.so");
      folder.toFile().deleteOnExit();
      library.toFile().deleteOnExit();
      Process compiler =
          new ProcessBuilder("sh", "src/test/cpp/build", library.toString())
              .redirectErrorStream(true)
              .start();
      String output = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (compiler.waitFor() != 0) {
        return "needs Linux, a C++ compiler and SoapySDR's headers: " + output;
      }
      for (String name : List.of("SOAPY_SDR_ROOT", "SOAPY_SDR_PLUGIN_PATH")) {
        NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
            .getFunction("setenv")
            .invokeInt(new Object[] {name, folder.toString(), 1});
      }
      assertThat(SoapyLibrary.load().drivers()).containsKey("other").hasSize(8);
      module = NativeLibrary.getInstance(library.toString());
      return "";
    } catch (IOException | InterruptedException | UnsatisfiedLinkError e) {
      return "needs libSoapySDR and a C++ compiler: " + e.getMessage();
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    assumeTrue(
        MISSING.isEmpty() || "true".equals(System.getenv("COOPSDR_REQUIRE_ALL_TESTS")), MISSING);
    assertThat(MISSING).isEmpty();
    set("reset");
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    for (Radio radio : opened) {
      radio.close();
    }
  }

  /** Takes the options that module.cpp lists. */
  void set(String options) {
    module.getFunction("soapy_sim_set").invokeVoid(new Object[] {options});
  }

  double get(int unit, String name) {
    return module.getFunction("soapy_sim_get").invokeDouble(new Object[] {unit, name});
  }

  /** Plugs a unit in, with a buffer that outlasts any pause. "remote" is a USRP behind a server. */
  Setup plugIn(int unit, String make) {
    String driver = make.equals("remote") ? "uhd" : make;
    set("radio:%d=%s buffer:%d=20".formatted(unit, driver, unit));
    Setup setup = new Setup();
    String behind = make.equals("remote") ? ",remote:driver=uhd" : "";
    setup.device = Arguments.parse("driver=" + make + behind + ",serial=000" + unit);
    if (SEND_DB.containsKey(driver)) {
      setup.receiveGains = Map.of(Chain.OVERALL, RECEIVE_DB.get(driver));
      setup.sendGains = Map.of(Chain.OVERALL, SEND_DB.get(driver));
    }
    return setup;
  }

  /** Closes it after the test. */
  SoapyRadio open(Setup setup) throws IOException {
    SoapyRadio radio = SoapyRadio.open(setup.settings());
    opened.add(radio);
    return radio;
  }

  /** Receives until the condition holds of a block, and returns its end. */
  static long receiveUntil(Radio radio, Predicate<RxBlock> done) throws IOException {
    RxBlock block = new RxBlock(1 << 16, radio.antennas());
    do {
      assertThat(radio.receive(block)).isTrue();
    } while (!done.test(block));
    return block.endSample();
  }

  /** Receives all that has come, and returns an index for which a burst is in time. */
  static long soon(Radio radio) throws IOException {
    long end = receiveUntil(radio, block -> block.count() > 0 && block.count() < 1 << 16);
    return end + radio.timing().leadSamples();
  }
}
