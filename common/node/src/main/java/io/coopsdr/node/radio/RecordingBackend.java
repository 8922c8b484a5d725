package io.coopsdr.node.radio;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Idle;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.config.Section;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.OutputName;
import io.coopsdr.radio.recording.Playback;
import io.coopsdr.radio.recording.ReadOptions;
import io.coopsdr.radio.recording.Recording;
import io.coopsdr.radio.recording.RecordingInfo;
import io.coopsdr.radio.recording.RecordingOutput;
import io.coopsdr.radio.recording.SampleFormat;
import io.coopsdr.radio.recording.SampleSink;
import io.coopsdr.radio.recording.Tuner;
import io.coopsdr.radio.stream.CapturingRadio;
import io.coopsdr.radio.stream.RecordingRadio;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The {@code [recording]} table: a node that hears one file and sends into another. */
public final class RecordingBackend implements Backend {
  private static final Idle NOT_SENDING = RadioUse.unlessSending("recording");
  private static final Idle NOT_RECEIVING = RadioUse.unlessReceiving("recording");

  private static final Logger LOG = LoggerFactory.getLogger(RecordingBackend.class);

  private static final Key<Path> INPUT =
      Key.path("recording.input", "The recording that the node receives.")
          .perNode()
          .idleIf(NOT_RECEIVING);
  private static final Key<Path> OUTPUT =
      Key.path("recording.output", "The raw or SigMF recording that the node sends into.")
          .perNode()
          .idleIf(NOT_SENDING);
  public static final Key<Path> CAPTURE =
      Key.path(
              "recording.capture",
              "A SigMF recording to make of all that the node receives, on any radio.")
          .perNode()
          .onAnyRadio()
          .idleIf(RadioUse::unlessListener);
  private static final Key<String> FORMAT =
      Key.text("recording.format", "", "The input's SigMF datatype, if the file does not give it.")
          .perNode()
          .idleIf(NOT_RECEIVING);
  private static final Key<Double> SAMPLE_RATE =
      Key.quantity(
              "recording.sample_rate",
              "",
              Quantity.HERTZ,
              1e4,
              1e10,
              "The input's sample rate, if the file does not give it and it is not the link's.")
          .perNode()
          .idleIf(NOT_RECEIVING);
  private static final Key<Double> OFFSET =
      Key.quantity(
              "recording.offset",
              "0 Hz",
              Quantity.HERTZ,
              -5e9,
              5e9,
              "How far above the input's centre the link lies.")
          .perNode()
          .idleIf(NOT_RECEIVING);
  private static final Key<Boolean> PACED =
      Key.flag("recording.paced", false, "Whether to run in real time rather than at full speed.")
          .perNode();
  private static final Key<Double> MAX_DURATION =
      Key.quantity(
              "recording.max_duration",
              "60 s",
              Quantity.SECONDS,
              0.001,
              86_400,
              "Where the output of a node without an input ends at the latest.")
          .idleIf(
              RadioUse.unlessSomeNode(
                  at -> NOT_RECEIVING.holds(at) && !NOT_SENDING.holds(at),
                  "every node on a recording has a recording.input"));
  private static final Key<Boolean> OVERWRITE =
      Key.flag("recording.overwrite", false, "Whether an output may replace an existing file.")
          .onAnyRadio()
          .idleIf(
              RadioUse.unlessSomeNode(
                  at -> at.find(CAPTURE).isPresent() || !NOT_SENDING.holds(at),
                  "no node writes a recording.output or recording.capture"));

  public static final Section SECTION =
      new Section(
          "Recordings in place of a radio",
          List.of(
              INPUT, OUTPUT, CAPTURE, FORMAT, SAMPLE_RATE, OFFSET, PACED, MAX_DURATION, OVERWRITE));

  @Override
  public String name() {
    return "recording";
  }

  @Override
  public List<Section> sections() {
    return List.of(SECTION);
  }

  @Override
  public int maxAntennas() {
    return RxBlock.MAX_ANTENNAS;
  }

  @Override
  public void check(Config config, NodeId node, Use use) {
    if (use != Use.SEND) {
      var unused = config.get(INPUT, node);
    }
    if (use != Use.RECEIVE) {
      var unused = OutputName.of(config.get(OUTPUT, node));
    }
    if (use == Use.BOTH && config.get(INPUT, node).equals(config.get(OUTPUT, node))) {
      throw new BadInputException(
          node
              + " would send into the recording that it receives; give it another recording.output");
    }
  }

  @Override
  public Radio open(Config config, NodeId node, Use use) throws IOException {
    double rateHz = config.get(LinkKeys.SAMPLE_RATE);
    var settings =
        new RecordingRadio.Settings(
            rateHz, config.get(PACED, node), Math.round(config.get(MAX_DURATION) * rateHz));
    Playback input = use == Use.SEND ? null : play(config, node);
    if (use == Use.RECEIVE) {
      return new RecordingRadio(settings, input, null);
    }
    try {
      OutputName name = OutputName.of(config.get(OUTPUT, node));
      RecordingInfo info = describe(config, name.format(null), node.isRelay(), null);
      RecordingOutput output = new RecordingOutput(name, info, config.get(OVERWRITE));
      return new RecordingRadio(settings, input, output);
    } catch (IOException | RuntimeException e) {
      try (input) {
        throw e;
      }
    }
  }

  /** The radio, with what it receives saved if the configuration asks for that. */
  static Radio withCapture(Radio radio, Config config, NodeId node) throws IOException {
    Optional<Path> file = config.find(CAPTURE, node);
    if (file.isEmpty()) {
      return radio;
    }
    try {
      OutputName name = OutputName.preferringSigmf(file.get());
      RecordingInfo info = describeReception(config, node, name.format(null));
      return new CapturingRadio(
          radio, new RecordingOutput(name, info, radio.antennas(), config.get(OVERWRITE)));
    } catch (IOException | RuntimeException e) {
      radio.close();
      throw e;
    }
  }

  /** Describes a recording, starting now, of what a node of the configured link hears. */
  public static RecordingInfo describeReception(Config config, NodeId node, SampleFormat format) {
    return describe(config, format, node.equals(NodeId.DESTINATION), Instant.now());
  }

  private static RecordingInfo describe(
      Config config, SampleFormat format, boolean phaseTwo, @Nullable Instant start) {
    boolean relayed = phaseTwo && config.get(LinkKeys.RELAYS) > 0;
    return new RecordingInfo(
        format,
        config.get(LinkKeys.SAMPLE_RATE),
        config.find(LinkKeys.FREQUENCY).orElse(null),
        start,
        relayed ? LinkDescription.of(LinkKeys.air(config)) : LinkDescription.WIFI);
  }

  private static Playback play(Config config, NodeId node) throws IOException {
    ReadOptions options =
        new ReadOptions(
            config.find(FORMAT, node).orElse(null),
            null,
            null,
            List.of(),
            false,
            0,
            Radios.antennas(config, node));
    Recording recording = Recording.open(config.get(INPUT, node), options, LOG::warn);
    double linkRateHz = config.get(LinkKeys.SAMPLE_RATE);
    double rateHz =
        config
            .find(SAMPLE_RATE, node)
            .orElse(Objects.requireNonNullElse(recording.info().sampleRateHz(), linkRateHz));
    try {
      return new Playback(
          recording, new Tuner(rateHz, linkRateHz, config.get(OFFSET, node)), SampleSink.NONE);
    } catch (BadInputException e) {
      recording.close();
      throw e;
    }
  }
}
