package io.coopsdr.cli.doctor;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.internal.SoapyKeys;
import io.coopsdr.node.radio.Backend.Use;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.internal.soapy.Arguments;
import io.coopsdr.radio.internal.soapy.Capabilities;
import io.coopsdr.radio.internal.soapy.SoapyLibrary;
import io.coopsdr.radio.internal.soapy.SoapyRadio;
import io.coopsdr.radio.internal.soapy.SoapySettings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The doctor's visit to a node whose radio is SoapySDR's. Only the named driver is asked. */
final class SoapyExamination {
  private final Config config;
  private final NodeId node;
  private final Consumer<Finding> report;
  private String subject = "library";

  SoapyExamination(Config config, NodeId node, Consumer<Finding> report) {
    this.config = config;
    this.node = node;
    this.report = report;
  }

  /** Listens for this long too, if the link has a frequency. */
  void run(double seconds) {
    try {
      SoapyLibrary library = SoapyLibrary.load();
      listDrivers(library);
      subject = "radio";
      Arguments device = config.find(SoapyKeys.DEVICE, node).orElse(null);
      if (device == null) {
        tell(Finding.WARNING, "to look for radios, pass --set soapy.device=driver=NAME");
      } else if (examine(library, device)
          && seconds > 0
          && config.find(LinkKeys.FREQUENCY).isPresent()) {
        subject = node.name();
        listen(seconds);
      }
    } catch (SoapyLibrary.MissingException e) {
      tell("missing", Program.describe(e));
    } catch (IOException | BadInputException e) {
      tell("failed", Program.describe(e));
    }
  }

  private void listDrivers(SoapyLibrary library) {
    tell(Finding.OK, "SoapySDR " + library.release());
    subject = "drivers";
    Map<String, String> drivers = library.drivers();
    List<String> working =
        drivers.keySet().stream().filter(name -> "".equals(drivers.get(name))).toList();
    if (working.isEmpty()) {
      tell("missing", "none is installed; Debian has them as soapysdr0.8-module-*");
    } else {
      tell(Finding.OK, String.join(", ", working));
    }
    drivers.forEach(
        (name, problem) -> {
          if (!problem.isEmpty()) {
            tell(Finding.WARNING, name + " did not load: " + problem);
          }
        });
  }

  /** Returns whether the arguments name one radio. */
  private boolean examine(SoapyLibrary library, Arguments device) throws IOException {
    List<Arguments> found = library.find(device);
    if (found.size() > 1) {
      for (Arguments radio : found) {
        String label = radio.pairs().getOrDefault("label", "");
        tell(
            Finding.OK,
            ("driver=" + device.driver() + "," + SoapyLibrary.identity(radio) + "  " + label)
                .strip());
      }
      tell(Finding.WARNING, "to examine one of these, put its arguments in soapy.device");
      return false;
    }
    Capabilities radio = library.describe(device);
    tell(
        Finding.OK,
        "%s, %s, %s"
            .formatted(
                radio.hardware(),
                found.stream().map(SoapyLibrary::identity).findFirst().orElse(device.toString()),
                radio.transmitter().isEmpty()
                    ? "receives only"
                    : radio.fullDuplex() ? "full duplex" : "half duplex"));
    describe("receiver", radio.receiver());
    describe("transmitter", radio.transmitter());
    describe("references", radio.sources());
    return true;
  }

  private void describe(String part, String text) {
    if (!text.isEmpty()) {
      report.accept(new Finding(part, Finding.OK, text));
    }
  }

  private void listen(double seconds) throws IOException {
    SoapySettings settings = SoapyKeys.settings(config, node, Use.RECEIVE);
    try (SoapyRadio radio = SoapyRadio.open(settings)) {
      report.accept(
          new Finding(
              "time",
              radio.isTimed() || !settings.isTimed() ? Finding.OK : Finding.WARNING,
              radio.isTimed() ? "the radio stamps its samples" : "kept by the host"));
      String rate = Quantity.HERTZ.format(Math.rint(radio.radioRateHz()));
      boolean resampled = Math.abs(radio.radioRateHz() - radio.sampleRateHz()) > 1;
      describe("rate", rate + (resampled ? ", resampled to the link's" : ""));
      GainAdvice gain = GainAdvice.of(node, radio.receiveGain());
      new SignalCheck(node, gain, settings.band().frequencyHz(), config.get(Radios.PPM, node))
          .judge(Hearing.listen(config, node, seconds, radio))
          .forEach(report);
    }
  }

  private void tell(String verdict, String text) {
    report.accept(new Finding(subject, verdict, text));
  }
}
