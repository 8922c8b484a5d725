package io.coopsdr.cli.settings;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.internal.soapy.SoapyLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The probe that opens a node's radio on the simulated SoapySDR module. */
final class SoapyProbe {
  private static final List<String> STATE =
      List.of(
          ("keyed send_gain channel rate bandwidth receive_gain receive_antenna send_antenna"
                  + " clock_source time_source stream_arguments")
              .split(" ", -1));

  private static NativeLibrary module;

  private SoapyProbe() {}

  /** What the radio promises, and the state of a USRP, a LimeSDR and a Pluto while it is open. */
  static void observe(Config config, NodeId node, List<Object> seen) throws Exception {
    plugIn("radio:1=uhd radio:2=lime radio:3=plutosdr reference:1=1");
    try (Radio radio = Radios.open(config, node)) {
      seen.add(radio.timing());
      for (int unit = 1; unit <= 3; unit++) {
        for (String name : STATE) {
          seen.add(module.getFunction("soapy_sim_get").invokeDouble(new Object[] {unit, name}));
        }
      }
    }
  }

  /** Starts again with these options of the simulated module. */
  static void plugIn(String options) throws IOException, InterruptedException {
    load();
    module.getFunction("soapy_sim_set").invokeVoid(new Object[] {"reset " + options});
  }

  /** The module's folder is made the library's only one, so no real driver is loaded. */
  private static void load() throws IOException, InterruptedException {
    if (module != null) {
      return;
    }
    Path folder = Files.createTempDirectory("simulated-soapy");
    Path library = folder.resolve("libsimulated.so");
    folder.toFile().deleteOnExit();
    library.toFile().deleteOnExit();
    ProcessBuilder build =
        new ProcessBuilder("sh", "../common/radio/src/test/cpp/build", library.toString());
    assertThat(build.inheritIO().start().waitFor()).isZero();
    for (String name : List.of("SOAPY_SDR_ROOT", "SOAPY_SDR_PLUGIN_PATH")) {
      NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
          .getFunction("setenv")
          .invokeInt(new Object[] {name, folder.toString(), 1});
    }
    assertThat(SoapyLibrary.load().drivers()).containsKey("other").hasSize(8);
    module = NativeLibrary.getInstance(library.toString());
  }
}
