package io.coopsdr.cli.files;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.diagnosis.internal.DecodedFrame;
import io.coopsdr.diagnosis.internal.Waveform;
import io.coopsdr.diagnosis.internal.WifiWaveform;
import io.coopsdr.node.radio.LinkDescription;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.OutputFile;
import io.coopsdr.radio.OutputTarget;
import io.coopsdr.radio.recording.OutputName;
import io.coopsdr.radio.recording.PcapWriter;
import io.coopsdr.radio.recording.Recording;
import io.coopsdr.radio.recording.RecordingInfo;
import io.coopsdr.radio.recording.RecordingOutput;
import io.coopsdr.radio.recording.SampleSink;
import io.coopsdr.radio.recording.Tuner;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Everything that {@code decode} writes: the options that ask for it, and the open files. */
final class DecodeOutputs implements Closeable {
  @Option(names = "--json", description = "Print each frame as a JSON line.")
  private boolean json;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the bytes of the good frames, as encode took them.")
  private @Nullable Path payloadFile;

  @Option(
      names = "--pcap",
      paramLabel = "FILE",
      description = "Write wifi frames as pcap with radiotap, for Wireshark.")
  private @Nullable Path pcapFile;

  @Option(
      names = "--channels",
      paramLabel = "FILE",
      description =
          "Write each frame's channel estimates: JSON lines for a .jsonl or .json name, a MAT-file for .mat, otherwise CSV.")
  private @Nullable Path channelFile;

  @Option(
      names = "--sigmf",
      paramLabel = "NAME",
      description = "Write a SigMF copy of the recording with an annotation for each frame.")
  private @Nullable Path sigmfName;

  @Option(names = "--force", description = OutputFile.FORCE_HELP)
  private boolean force;

  private final List<FrameWriter> writers = new ArrayList<>();
  private final List<OutputTarget> targets = new ArrayList<>();
  private @Nullable OutputTarget payloadTarget;
  private @Nullable PayloadWriter payloads;
  private @Nullable RecordingOutput sigmf;

  /** Refuses outputs that would land on each other or on the input. */
  void check(Recording input, Waveform waveform) throws IOException {
    if (pcapFile != null && !(waveform instanceof WifiWaveform)) {
      throw new BadInputException("--pcap holds 802.11 frames, so it needs --scheme wifi");
    } else if ((json && takesStandardOutput()) || OutputTarget.isStandardStream(sigmfName)) {
      throw new BadInputException(
          (json ? "--json needs" : "SigMF cannot go to")
              + " standard output; name a file instead of -");
    }
    List<Path> files = new ArrayList<>(plainFiles());
    if (sigmfName != null) {
      files.addAll(OutputName.sigmf(sigmfName).files());
    }
    OutputFile.checkDistinct(files);
    Optional<Path> clash = OutputFile.firstAmong(files, input.files());
    if (clash.isPresent()) {
      throw new BadInputException(clash.get() + " is the recording itself; choose another name");
    }
  }

  private List<Path> plainFiles() {
    return Stream.of(payloadFile, pcapFile, channelFile).filter(Objects::nonNull).toList();
  }

  private boolean takesStandardOutput() {
    return plainFiles().stream().anyMatch(OutputTarget::isStandardStream);
  }

  /**
   * Opens the outputs for a recording whose description, its true rate included, is {@code info}.
   */
  void open(
      Recording recording,
      RecordingInfo info,
      Waveform waveform,
      Tuner tuner,
      PrintWriter out,
      PrintWriter err)
      throws IOException {
    if (json) {
      JsonLineWriter lines = new JsonLineWriter(out);
      writers.add((frame, line) -> lines.write(line));
    } else {
      writers.add(new FrameTable(takesStandardOutput() ? err : out));
    }
    if (payloadFile != null) {
      payloadTarget = open(payloadFile);
      payloads =
          new PayloadWriter(
              payloadTarget.stream(), waveform.sequenceModulus(), waveform.maxSkewSamples());
      writers.add(payloads);
    }
    if (pcapFile != null) {
      Double frequencyHz = info.centreHz() == null ? null : info.centreHz() + tuner.offsetHz();
      PcapWriter pcap =
          new PcapWriter(
              open(pcapFile).stream(), info.startTime(), frequencyHz, tuner.modemRateHz());
      writers.add(
          (frame, line) ->
              pcap.write(
                  startSeconds(frame, recording, tuner),
                  frame.content(),
                  frame.crcOk(),
                  line.path(WifiWaveform.RATE_FIELD).asInt(),
                  frame.snrDb()));
    }
    if (channelFile != null) {
      writers.add(new ChannelLog(open(channelFile).stream(), channelFile));
    }
    if (sigmfName != null) {
      RecordingOutput copy =
          new RecordingOutput(OutputName.sigmf(sigmfName), info, recording.antennas(), force);
      sigmf = copy;
      String name = waveform.description().getOrDefault(LinkDescription.SCHEME, "");
      writers.add(
          (frame, line) ->
              copy.annotate(
                  line.path("start").asLong(),
                  tuner.fileSample(frame.endSample()),
                  frame.crcOk() ? name : name + ", bad CRC",
                  line.deepCopy().without("start")));
    }
  }

  /** A frame is dated by its middle, since its start may be placed just before a noted time. */
  private static double startSeconds(DecodedFrame frame, Recording recording, Tuner tuner) {
    double half = (frame.endSample() - frame.startSample()) / 2.0;
    double middle = (frame.startSample() + half) * tuner.recordingRateHz() / tuner.modemRateHz();
    return Math.max(
        0, recording.secondsAt(middle, tuner.recordingRateHz()) - half / tuner.modemRateHz());
  }

  private OutputTarget open(Path file) throws IOException {
    OutputTarget target = OutputTarget.open(file, force);
    targets.add(target);
    return target;
  }

  /** Where the recording's samples go, as they are read. */
  SampleSink copy() {
    return sigmf != null ? sigmf : SampleSink.NONE;
  }

  /** Writes a frame that starts at {@code fileSample} to every output. */
  void write(DecodedFrame frame, long fileSample) throws IOException {
    ObjectNode line = frame.details().objectNode();
    line.put("start", fileSample)
        .put("crc_ok", frame.crcOk())
        .put("length", frame.content().length);
    line.put("sha256", DigestUtils.sha256Hex(frame.content()));
    line.put("snr_db", DecodedFrame.rounded(frame.snrDb(), 1)).setAll(frame.details());
    for (FrameWriter writer : writers) {
      writer.write(frame, line);
    }
    for (OutputTarget target : targets) {
      target.flushPipe();
    }
  }

  /** Stops holding frames back for late ones, if someone is waiting to read them. */
  void flushPipes() throws IOException {
    if (payloadTarget != null && payloadTarget.isPipe()) {
      flush();
    }
  }

  private void flush() throws IOException {
    if (payloads != null && payloadTarget != null) {
      payloads.flush();
      payloadTarget.flushPipe();
    }
  }

  /** Gives the files their names, and says what is missing from the recovered bytes. */
  Optional<String> commit() throws IOException {
    flush();
    for (FrameWriter writer : writers) {
      writer.finish();
    }
    for (OutputTarget target : targets) {
      if (target != payloadTarget || (payloads != null && !payloads.isEmpty())) {
        target.commit();
      }
    }
    if (sigmf != null) {
      sigmf.commit();
    }
    return payloads == null ? Optional.empty() : payloads.shortfall();
  }

  @Override
  public void close() throws IOException {
    try (RecordingOutput copy = sigmf) {
      IOUtils.close(targets.toArray(Closeable[]::new));
    }
  }
}
