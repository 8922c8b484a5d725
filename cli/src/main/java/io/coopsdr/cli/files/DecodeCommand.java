package io.coopsdr.cli.files;

import io.coopsdr.diagnosis.internal.DecodedFrame;
import io.coopsdr.diagnosis.internal.Diagnosis;
import io.coopsdr.diagnosis.internal.Waveform;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.internal.InterferenceReport;
import io.coopsdr.node.internal.WorkerThreads;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.Workers;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.Playback;
import io.coopsdr.radio.recording.ReadOptions;
import io.coopsdr.radio.recording.Recording;
import io.coopsdr.radio.recording.RecordingInfo;
import io.coopsdr.radio.recording.SampleSink;
import io.coopsdr.radio.recording.Tuner;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code coopsdr decode}. */
@Command(
    name = "decode",
    description = {
      "Find the frames in a recording and print a line for each, good or not.",
      "The scheme is wifi unless --scheme or the SigMF metadata names another."
    },
    sortOptions = false,
    abbreviateSynopsis = true,
    modelTransformer = WaveformOptions.SchemeOptions.class)
public final class DecodeCommand implements Callable<Integer> {
  /** A pipe that is quiet for this long has paused, and the frames in hand are delivered. */
  private static final long PAUSE_MILLIS = 1000;

  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description =
          "SigMF, raw samples, WAV, NumPy, MATLAB, GNU Radio, SDRangel or text; - for standard input.")
  private Path file = Path.of("");

  @Mixin private WaveformOptions waveformOptions = new WaveformOptions();

  @Option(
      names = "--format",
      paramLabel = "TYPE",
      description =
          "A SigMF datatype such as ci16_le, ci8 or cu8, or text (default: from the file or its name, else cf32_le).")
  private @Nullable String format;

  @Option(
      names = "--sample-rate",
      paramLabel = "R",
      converter = Quantity.Hertz.class,
      description =
          "The rate that the signal was sent at (default: the rate that the file states, else 2M).")
  private @Nullable Double sampleRateHz;

  @Option(
      names = "--recording-rate",
      paramLabel = "R",
      converter = Quantity.Hertz.class,
      description =
          "The rate that the file was recorded at (default: the one it states, else --sample-rate). If the two differ, it is resampled.")
  private @Nullable Double recordingRateHz;

  @Option(
      names = "--offset",
      paramLabel = "HZ",
      converter = Quantity.Hertz.class,
      description = "How far above the recording's centre the signal lies.")
  private @Nullable Double offsetHz;

  @Option(
      names = "--frequency",
      paramLabel = "HZ",
      converter = Quantity.Hertz.class,
      description =
          "The signal's radio frequency, in place of --offset, if the file states its centre.")
  private @Nullable Double frequencyHz;

  @Option(names = "--swap-iq", description = "Exchange I and Q, which mirrors the spectrum.")
  private boolean swapIq;

  @Option(
      names = "--shift-q",
      paramLabel = "N",
      description =
          "Pair each I with the Q one sample later (1) or earlier (-1), after any --swap-iq. A file that lacks its first value needs both, with 1.")
  private int shiftQ;

  @Option(
      names = "--columns",
      paramLabel = "I,Q",
      split = ",",
      hideParamSyntax = true,
      description = "The columns of a table or matrix that hold I and Q, from 1.")
  private List<Integer> columns = new ArrayList<>();

  @Option(
      names = "--channel",
      paramLabel = "N",
      description = "The channel of a SigMF dataset or complex matrix with several, from 1.")
  private @Nullable Integer channel;

  @Option(
      names = "--antennas",
      paramLabel = "N",
      description =
          "Combine so many channels of a SigMF dataset, from --channel on, as the antennas of one radio (default: 1).")
  private int antennas = 1;

  @Option(
      names = "--member",
      paramLabel = "NAME",
      description =
          "The recording of a SigMF archive, or the array of a .mat or .npz file (two as I,Q), where there are several.")
  private @Nullable String member;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description =
          "Threads that decode; the output does not depend on them (default: one for each core, up to 4).")
  private int threads = WorkerThreads.usualCount();

  @Mixin private DecodeOutputs outputs = new DecodeOutputs();

  private long goodFrames;
  private long failedFrames;

  DecodeCommand() {}

  @Override
  public Integer call() throws IOException {
    PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    if (threads < 1 || threads > WorkerThreads.MAX_COUNT) {
      throw new BadInputException(
          "--threads is " + threads + " but must be from 1 to " + WorkerThreads.MAX_COUNT);
    }
    Workers workers = new WorkerThreads(threads, () -> true);
    ReadOptions options =
        new ReadOptions(format, channel, member, columns, swapIq, shiftQ, antennas);
    try (Recording recording =
            Recording.open(file, options, text -> err.println("coopsdr: warning: " + text));
        DecodeOutputs opened = outputs) {
      RecordingInfo stated = recording.info();
      double linkHz = firstOf(sampleRateHz, stated.sampleRateHz(), WaveformOptions.DEFAULT_RATE_HZ);
      double fileHz = firstOf(recordingRateHz, stated.sampleRateHz(), linkHz);
      Tuner tuner = new Tuner(fileHz, linkHz, offset(stated));
      Waveform waveform = waveformOptions.resolve(stated.link(), linkHz);
      waveformOptions.warnOfIdle(waveform, true);
      outputs.check(recording, waveform);
      outputs.open(
          recording,
          new RecordingInfo(
              stated.format().forCopy(),
              fileHz,
              stated.centreHz(),
              stated.startTime(),
              waveform.description()),
          waveform,
          tuner,
          out,
          err);
      Diagnosis diagnosis = new Diagnosis(waveform, tuner, options);
      Consumer<DecodedFrame> listener =
          frame -> {
            diagnosis.note(frame);
            report(frame, tuner, out);
          };
      StreamReceiver receiver =
          recording.canPause()
              ? new PausingReceiver(
                  each -> waveform.newReceiver(linkHz, 1, workers, each),
                  waveform.maxSkewSamples(),
                  listener)
              : waveform.newReceiver(linkHz, antennas, workers, listener);
      SampleSink untuned =
          block -> {
            outputs.copy().write(block);
            diagnosis.offerUntuned(block);
          };
      long samples;
      try (Playback playback = new Playback(recording, tuner, untuned)) {
        samples = tuner.fileSample(feed(playback, receiver, diagnosis));
      }
      Optional<String> shortfall = outputs.commit();
      err.println(
          goodFrames + " good and " + failedFrames + " failed frames in " + samples + " samples");
      StreamReceiver modem = receiver instanceof PausingReceiver pipe ? pipe.inner() : receiver;
      modem
          .takeInterference()
          .forEach(
              found ->
                  err.println("coopsdr: interference: " + InterferenceReport.text(found, linkHz)));
      diagnosis.hints(recording, modem).forEach(hint -> err.println("coopsdr: hint: " + hint));
      shortfall.ifPresent(text -> err.println("coopsdr: " + text));
      return shortfall.isPresent() ? Program.FAILED : 0;
    }
  }

  private static double firstOf(@Nullable Double given, @Nullable Double stated, double otherwise) {
    return given != null ? given : stated != null ? stated : otherwise;
  }

  private double offset(RecordingInfo stated) {
    if (frequencyHz == null) {
      return Objects.requireNonNullElse(offsetHz, 0.0);
    } else if (offsetHz != null) {
      throw new BadInputException("pass --offset or --frequency, not both");
    } else if (stated.centreHz() == null) {
      throw new BadInputException(
          file + " does not state its centre frequency; pass --offset instead");
    }
    return frequencyHz - stated.centreHz();
  }

  /** Runs the whole recording through the receiver, and returns the index after its last sample. */
  private long feed(Playback playback, StreamReceiver receiver, Diagnosis diagnosis)
      throws IOException {
    long position = 0;
    for (RxBlock block; (block = playback.next(PAUSE_MILLIS)) != null; ) {
      if (block.count() == 0) {
        if (receiver instanceof PausingReceiver pipe && pipe.pause()) {
          outputs.flushPipes();
        }
        continue;
      } else if (block.firstSample() > position) {
        receiver.skip(block.firstSample() - position);
      }
      receiver.push(block.streams(), 0, block.count());
      position = block.endSample();
      diagnosis.offer(block);
    }
    receiver.flush();
    return position;
  }

  private void report(DecodedFrame frame, Tuner tuner, PrintWriter out) {
    goodFrames += frame.crcOk() ? 1 : 0;
    failedFrames += frame.crcOk() ? 0 : 1;
    try {
      outputs.write(frame, tuner.fileSample(frame.startSample()));
      Program.checkOutput(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
