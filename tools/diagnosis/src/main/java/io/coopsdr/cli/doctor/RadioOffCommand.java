package io.coopsdr.cli.doctor;

import io.coopsdr.node.Program;
import io.coopsdr.radio.hackrf.HackRfLibrary;
import io.coopsdr.radio.internal.soapy.Arguments;
import io.coopsdr.radio.internal.soapy.SoapyLibrary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code coopsdr radio-off}. */
@Command(
    name = "radio-off",
    description = {
      "Switch off radios that a killed program has left transmitting.",
      "A radio that a running program has open is left alone, and the exit status is then 1."
    },
    sortOptions = false)
public final class RadioOffCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "SERIAL",
      description =
          "The last digits of a HackRF's serial number (default: every HackRF), or a SoapySDR radio as in soapy.device.")
  private List<String> wanted = new ArrayList<>();

  @Option(names = "--json", description = "Print a line of JSON for each radio.")
  private boolean json;

  RadioOffCommand() {}

  @Override
  public Integer call() throws IOException {
    List<String> serials = wanted.isEmpty() ? HackRfLibrary.load().serials() : wanted;
    if (serials.isEmpty()) {
      throw new IOException(HackRfLibrary.NONE_PLUGGED_IN);
    }
    boolean allOff = true;
    for (String serial : serials) {
      Finding finding =
          serial.contains("=")
              ? switchOff(Arguments.parseDevice(serial))
              : switchOff(HackRfLibrary.load(), serial);
      finding.print(spec.commandLine().getOut(), json);
      allOff &= finding.passes();
    }
    return allOff ? 0 : Program.FAILED;
  }

  private static Finding switchOff(Arguments device) {
    try {
      SoapyLibrary.load().switchOff(device);
      return new Finding("radio", Finding.OK, device + " is off");
    } catch (IOException e) {
      return new Finding("radio", "failed", Program.describe(e));
    }
  }

  private Finding switchOff(HackRfLibrary library, String serial) {
    if (serial.isEmpty() && wanted.isEmpty()) {
      return new Finding("radio", "no permission", HackRfLibrary.NO_PERMISSION);
    }
    try {
      library.switchOff(serial);
      return new Finding("radio", Finding.OK, serial + " is off");
    } catch (HackRfLibrary.InUseException e) {
      return new Finding("radio", "in use", serial + " is open in a running program; stop that");
    } catch (IOException e) {
      return new Finding("radio", "failed", Program.describe(e));
    }
  }
}
