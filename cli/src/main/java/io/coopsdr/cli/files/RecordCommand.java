package io.coopsdr.cli.files;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.ConfigOptions;
import io.coopsdr.node.config.Effects;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.radio.RecordingBackend;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.OutputFile;
import io.coopsdr.radio.OutputTarget;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.OutputName;
import io.coopsdr.radio.recording.RecordingInfo;
import io.coopsdr.radio.recording.RecordingOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code coopsdr record}. */
@Command(
    name = "record",
    description = "Record what a node's radio hears, as SigMF. Nothing is transmitted.",
    sortOptions = false)
public final class RecordCommand implements Callable<Integer> {
  private static final int BLOCK_SAMPLES = 1 << 15;

  /** Empty blocks, of 100 ms each, after which the user hears that nothing is coming. */
  private static final int EMPTY_BLOCKS_TO_REPORT = 30;

  @Parameters(
      paramLabel = "NAME",
      description =
          "Writes NAME.sigmf-meta and NAME.sigmf-data; an archive if NAME ends in .sigmf; raw samples for a type such as .cf32, or for -.")
  private Path output = Path.of("");

  @Mixin private ConfigOptions configOptions = new ConfigOptions();

  @Option(
      names = "--node",
      paramLabel = "NODE",
      description = "Whose radio: destination (the default), relay1, relay2...")
  private String nodeName = NodeId.DESTINATION.name();

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      converter = Quantity.Seconds.class,
      description = "How much to record, such as 500ms (default: until Ctrl-C).")
  private double seconds = Double.POSITIVE_INFINITY;

  @Option(
      names = "--format",
      paramLabel = "TYPE",
      description = "The SigMF datatype to write (default: cf32_le).")
  private @Nullable String format;

  @Option(names = "--force", description = OutputFile.FORCE_HELP)
  private boolean force;

  private long recorded;

  RecordCommand() {}

  @Override
  public Integer call() throws IOException {
    NodeId node = NodeId.parse(nodeName);
    if (seconds <= 0) {
      throw new BadInputException("--duration must be above 0");
    }
    OutputName name =
        OutputTarget.isStandardStream(output)
            ? OutputName.of(output)
            : OutputName.preferringSigmf(output);
    try (Supervision supervision = Supervision.open("record", configOptions::load, false)) {
      Config config = supervision.config();
      Effects.of(config).including(node).warned();
      RecordingInfo info = RecordingBackend.describeReception(config, node, name.format(format));
      try (RecordingOutput recording =
              new RecordingOutput(name, info, Radios.antennas(config, node), force);
          Radio radio = Radios.openReceiver(config, node)) {
        IOException lost = record(radio, recording, supervision);
        if (recorded > 0) {
          recording.commit();
          supervision.say(
              recorded
                  + " samples are in "
                  + name.file()
                  + "; the radio lost "
                  + radio.counters().samplesLost());
        }
        if (lost != null || recorded == 0) {
          supervision.say(
              lost != null ? Program.describe(lost) : "no samples came, so nothing was written");
          return Program.FAILED;
        }
        return 0;
      }
    }
  }

  /** Returns the error if the radio is lost, since what came before it is worth keeping. */
  private @Nullable IOException record(
      Radio radio, RecordingOutput recording, Supervision supervision) throws IOException {
    long wanted = Math.max(1, Math.round(seconds * radio.sampleRateHz()));
    RxBlock block = new RxBlock(BLOCK_SAMPLES, radio.antennas());
    int emptyBlocks = 0;
    while (recorded < wanted && !supervision.isStopping()) {
      try {
        if (!radio.receive(block)) {
          break;
        }
      } catch (IOException e) {
        return e;
      }
      emptyBlocks = block.count() == 0 ? emptyBlocks + 1 : 0;
      if (emptyBlocks == EMPTY_BLOCKS_TO_REPORT) {
        supervision.say("waiting for samples; is the radio, emulator or flow graph running?");
      }
      block.filled(block.firstSample(), (int) Math.min(block.count(), wanted - recorded));
      recording.write(block);
      recorded += block.count();
    }
    return null;
  }
}
