package io.coopsdr.cli.doctor;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.ConfigOptions;
import io.coopsdr.node.config.Effects;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.internal.SoapyKeys;
import io.coopsdr.node.radio.HackRfBackend;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.hackrf.HackRfLibrary;
import io.coopsdr.radio.hackrf.HackRfSettings;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code coopsdr doctor}. */
@Command(
    name = "doctor",
    description = {
      "Check libhackrf and the HackRFs, or the node's SoapySDR radio if its radio.backend is soapy. Nothing is transmitted.",
      "If the configuration has a link.frequency, also listen there as one node, and judge the level and the frequency of what is heard."
    },
    sortOptions = false)
public final class DoctorCommand implements Callable<Integer> {
  private static final double MAX_LISTEN_SECONDS = 600;

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private ConfigOptions options = new ConfigOptions();

  @Option(
      names = "--node",
      paramLabel = "NODE",
      description =
          "Whose radio and gains to listen with: destination (the default), relay1, relay2...")
  private String nodeName = NodeId.DESTINATION.name();

  @Option(
      names = "--listen",
      paramLabel = "TIME",
      converter = Quantity.Seconds.class,
      description = "How long to listen (default: 2 s); 0 only lists the radios.")
  private double seconds = 2;

  @Option(names = "--json", description = "Print each finding as a line of JSON.")
  private boolean json;

  private boolean healthy = true;

  DoctorCommand() {}

  @Override
  public Integer call() {
    NodeId node = NodeId.parse(nodeName);
    if (!(seconds >= 0 && seconds <= MAX_LISTEN_SECONDS)) {
      throw new BadInputException("--listen must be from 0 to 10 minutes");
    }
    Config config = options.load();
    if (config.get(Radios.BACKEND, node).equals(SoapyKeys.BACKEND)) {
      Effects.of(config).including(node).warn(spec.commandLine().getErr());
      new SoapyExamination(config, node, this::report).run(seconds);
      return healthy ? 0 : Program.FAILED;
    }
    // The node listens on a HackRF here, whichever radio the link gives it.
    Config onHackRf = config.with(Radios.BACKEND.nameFor(node.name()), "hackrf");
    Effects.warnIfIdleInAll(
        List.of(Effects.of(config), Effects.of(onHackRf).including(node)),
        spec.commandLine().getErr());
    boolean listens = seconds > 0 && config.find(LinkKeys.FREQUENCY).isPresent();
    String subject = "library";
    try {
      HackRfLibrary library = HackRfLibrary.load();
      report(new Finding(subject, Finding.OK, "libhackrf " + library.release()));
      subject = "radio";
      List<String> serials = library.serials();
      serials.forEach(serial -> examine(library, serial));
      if (serials.isEmpty()) {
        report(new Finding(subject, "missing", HackRfLibrary.NONE_PLUGGED_IN));
      } else if (listens) {
        subject = node.name();
        HackRfSettings settings = HackRfBackend.settings(config, node);
        new SignalCheck(
                node, settings.gains(), settings.plan().frequencyHz(), config.get(Radios.PPM, node))
            .judge(Hearing.listen(config, node, seconds))
            .forEach(this::report);
      } else if (seconds > 0) {
        spec.commandLine()
            .getErr()
            .println("To check a signal too, pass -c FILE while the link's source runs.");
      }
    } catch (IOException e) {
      report(new Finding(subject, "failed", Program.describe(e)));
    }
    return healthy ? 0 : Program.FAILED;
  }

  private void examine(HackRfLibrary library, String serial) {
    if (serial.isEmpty()) {
      report(new Finding("radio", "no permission", HackRfLibrary.NO_PERMISSION));
      return;
    }
    try {
      HackRfLibrary.Description radio = library.describe(serial);
      String name = serial + ", " + radio.board() + ",";
      String clock = radio.hasClockInput() ? "clock from CLKIN" : "own clock";
      report(
          radio.firmwareProblem().isEmpty()
              ? new Finding(
                  "radio", Finding.OK, name + " firmware " + radio.firmware() + ", " + clock)
              : new Finding("radio", "old firmware", name + " " + radio.firmwareProblem()));
      for (String fault : radio.knownFaults()) {
        report(
            new Finding(
                "firmware", Finding.WARNING, serial + " on " + radio.firmware() + " " + fault));
      }
    } catch (HackRfLibrary.InUseException e) {
      // The source has to be running for there to be anything to listen to.
      report(new Finding("radio", Finding.OK, serial + ", in use by another program"));
    } catch (IOException e) {
      report(new Finding("radio", "failed", Program.describe(e)));
    }
  }

  private void report(Finding finding) {
    healthy &= finding.passes();
    finding.print(spec.commandLine().getOut(), json);
  }
}
