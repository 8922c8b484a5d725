package io.coopsdr.cli.files;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.diagnosis.internal.RelayedWaveform;
import io.coopsdr.diagnosis.internal.Waveform;
import io.coopsdr.diagnosis.internal.WifiWaveform;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.radio.LinkDescription;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.radio.OutputFile;
import io.coopsdr.radio.OutputTarget;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.OutputName;
import io.coopsdr.radio.recording.RecordingInfo;
import io.coopsdr.radio.recording.RecordingOutput;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code coopsdr encode}. */
@Command(
    name = "encode",
    description = {
      "Cut a file into frames and write one transmitter's samples.",
      "The files of all relays have one length and are aligned, so they can be passed through any channel and added."
    },
    sortOptions = false,
    abbreviateSynopsis = true,
    modelTransformer = WaveformOptions.SchemeOptions.class)
public final class EncodeCommand implements Callable<Integer> {
  private static final long MAX_GAP_SAMPLES = 100_000_000;
  private static final int DEFAULT_RATE_MBPS = 12;

  @Parameters(index = "0", paramLabel = "INPUT", description = "Any file, or - for standard input.")
  private Path input = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "OUTPUT",
      description =
          "NAME.sigmf-meta, NAME.sigmf, a raw file (cf32_le unless its extension names a type), or - for standard output.")
  private Path output = Path.of("");

  @Mixin private WaveformOptions waveformOptions = new WaveformOptions();

  @Option(
      names = "--id",
      paramLabel = "K",
      description = "The relay that sends, from 1 (default: 1).")
  private int relayId = 1;

  @Option(
      names = "--mode",
      paramLabel = "N",
      description = "For phase II: a mode that 'coopsdr modes' lists (default: 0, format 1).")
  private @Nullable String mode;

  @Option(
      names = "--rate",
      paramLabel = "MBPS",
      description = "For wifi: 6, 9, 12, 18, 24, 36, 48 or 54, as named at 20 MS/s (default: 12).")
  private @Nullable Integer rateMbps;

  @Option(
      names = "--frame-bytes",
      paramLabel = "N",
      converter = Quantity.Count.class,
      description = "Bytes of INPUT in each frame (default: 1000).")
  private long frameBytes = 1000;

  @Option(
      names = "--gap",
      paramLabel = "SAMPLES",
      converter = Quantity.Count.class,
      description = "Zeros after each frame (default: 1000).")
  private long gapSamples = 1000;

  @Option(
      names = "--format",
      paramLabel = "TYPE",
      description = "The SigMF datatype to write, such as ci16_le or ci8.")
  private @Nullable String format;

  @Option(
      names = "--sample-rate",
      paramLabel = "R",
      converter = Quantity.Hertz.class,
      description =
          "The rate to note in SigMF metadata (default: 2M). The samples do not depend on it.")
  private double sampleRateHz = WaveformOptions.DEFAULT_RATE_HZ;

  @Option(names = "--force", description = OutputFile.FORCE_HELP)
  private boolean force;

  EncodeCommand() {}

  @Override
  public Integer call() throws IOException {
    Waveform waveform = checkedWaveform();
    Waveform.Encoder encoder =
        waveform.newEncoder(relayId, Objects.requireNonNullElse(rateMbps, DEFAULT_RATE_MBPS));
    OutputName name = OutputName.of(output);
    waveformOptions.warnOfIdle(waveform, name.keepsMetadata());
    RecordingInfo info =
        new RecordingInfo(name.format(format), sampleRateHz, null, null, waveform.description());
    try (InputStream in = openInput(name);
        RecordingOutput out = new RecordingOutput(name, info, force)) {
      encode(in, waveform, encoder, out);
      out.commit();
    }
    return 0;
  }

  private Waveform checkedWaveform() {
    if (!waveformOptions.namesScheme()) {
      throw new BadInputException(
          "pass --scheme with one of " + String.join(", ", new WaveformOptions.Names()));
    } else if (sampleRateHz <= 0) {
      throw new BadInputException("--sample-rate must be above 0");
    }
    Waveform waveform = waveformOptions.resolve(Map.of(), sampleRateHz);
    if (frameBytes < 1 || frameBytes > waveform.maxPayloadBytes()) {
      throw new BadInputException(
          "--frame-bytes is "
              + frameBytes
              + "; use 1 to "
              + waveform.maxPayloadBytes()
              + " with this scheme");
    } else if (gapSamples < 0 || gapSamples > MAX_GAP_SAMPLES) {
      throw new BadInputException("--gap is " + gapSamples + "; use 0 to " + MAX_GAP_SAMPLES);
    } else if (rateMbps != null && !(waveform instanceof WifiWaveform)) {
      throw new BadInputException(
          "--rate is for --scheme wifi; see --help for this scheme's options");
    }
    return mode == null ? waveform : inMode(waveform, mode);
  }

  private static Waveform inMode(Waveform waveform, String mode) {
    if (waveform instanceof RelayedWaveform relayed) {
      AirConfig air = relayed.air();
      return new RelayedWaveform(air.withMode(Mode.parseNumber(air.scheme(), mode)));
    }
    throw new BadInputException("--mode is for phase II; with --scheme wifi, use --rate");
  }

  private InputStream openInput(OutputName name) throws IOException {
    if (OutputTarget.isStandardStream(input)) {
      return CloseShieldInputStream.wrap(System.in);
    } else if (!Files.isReadable(input) || Files.isDirectory(input)) {
      throw new BadInputException(
          input
              + (Files.exists(input) ? " is not a readable file" : ": no such file")
              + "; check the name");
    } else if (OutputFile.firstAmong(name.files(), List.of(input)).isPresent()) {
      throw new BadInputException(input + " is both INPUT and OUTPUT; choose another name");
    }
    return new BufferedInputStream(new FileInputStream(input.toFile()));
  }

  /** An empty input makes one frame of no bytes, so that it too can be decoded. */
  private void encode(
      InputStream in, Waveform waveform, Waveform.Encoder encoder, RecordingOutput out)
      throws IOException {
    byte[] payload = new byte[(int) frameBytes];
    RxBlock burst = new RxBlock(encoder.sampleCount(payload.length));
    RxBlock zeros = new RxBlock((int) Math.min(gapSamples, 1 << 16));
    String label = waveform.description().getOrDefault(LinkDescription.SCHEME, "");
    long position = 0;
    int length;
    for (int sequence = 0;
        (length = in.readNBytes(payload, 0, payload.length)) > 0 || position == 0;
        sequence = (sequence + 1) % waveform.sequenceModulus()) {
      burst.filled(position, encoder.encode(sequence, payload, length, burst.samples()));
      out.write(burst);
      ObjectNode details = JsonNodeFactory.instance.objectNode().put("sequence", sequence);
      if (waveform instanceof RelayedWaveform relayed) {
        details.put(RelayedWaveform.MODE_FIELD, relayed.air().mode());
      }
      out.annotate(position, burst.endSample(), label, details);
      long end = burst.endSample() + gapSamples;
      for (position = burst.endSample(); position < end; position = zeros.endSample()) {
        zeros.filled(position, (int) Math.min(end - position, zeros.samples().length()));
        out.write(zeros);
      }
    }
  }
}
