package io.coopsdr.radio.recording;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.OutputFile;
import io.coopsdr.radio.OutputTarget;
import io.coopsdr.radio.RxBlock;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A raw or SigMF recording that appears under its name only once it is committed. */
public final class RecordingOutput implements SampleSink, Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(RecordingOutput.class);
  private static final int CHUNK_SAMPLES = 8192;

  private final OutputName name;
  private final SampleFormat format;
  private final int antennas;
  private final IqBuffer interleaved;
  private final ByteBuffer bytes;
  private final OutputTarget target;
  private final OutputStream samples;
  private @Nullable OutputFile metadata;
  private @Nullable OutputFile unpackedSamples;
  private @Nullable SigmfWriter sigmf;
  private long written;
  private long nextSample;

  /** Starts a recording. A raw one keeps nothing of {@code info} but the format. */
  public RecordingOutput(OutputName name, RecordingInfo info, boolean force) throws IOException {
    this(name, info, 1, force);
  }

  /** The same with a channel for each antenna. A raw file gets only the first. */
  public RecordingOutput(OutputName name, RecordingInfo info, int antennas, boolean force)
      throws IOException {
    this.antennas = name.kind() == OutputName.Kind.RAW ? 1 : antennas;
    if (this.antennas < antennas) {
      LOG.warn(
          "{} gets only the first of {} antennas; name a SigMF recording to keep them all",
          name.file(),
          antennas);
    }
    this.name = name;
    interleaved = new IqBuffer(antennas * CHUNK_SAMPLES);
    format = info.format();
    bytes = ByteBuffer.allocate(antennas * CHUNK_SAMPLES * format.bytesPerSample());
    target = OutputTarget.open(name.file(), force);
    try {
      if (name.kind() == OutputName.Kind.SIGMF_ARCHIVE) {
        // A tar header needs the size first, so both parts wait in files that are never committed.
        unpackedSamples = OutputFile.create(name.file(), force);
        metadata = OutputFile.create(name.file(), force);
      } else if (name.kind() == OutputName.Kind.SIGMF_PAIR) {
        metadata = OutputFile.create(name.metadata(), force);
      }
      sigmf = metadata == null ? null : new SigmfWriter(metadata.stream(), info, antennas);
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
    samples = unpackedSamples != null ? unpackedSamples.stream() : target.stream();
  }

  /** Appends a block. SigMF notes a gap before it as a new capture; a raw file closes it up. */
  @Override
  public void write(RxBlock block) throws IOException {
    if (block.count() == 0) {
      return;
    } else if (sigmf != null && block.firstSample() != nextSample) {
      sigmf.resumeAt(written, block.firstSample());
    }
    for (int done = 0; done < block.count(); done += CHUNK_SAMPLES) {
      encode(block, done, Math.min(CHUNK_SAMPLES, block.count() - done));
      samples.write(bytes.array(), 0, bytes.position());
    }
    written += block.count();
    nextSample = block.endSample();
  }

  private void encode(RxBlock block, int from, int count) {
    if (antennas == 1) {
      format.encode(block.samples(), from, count, bytes.clear());
      return;
    }
    for (int a = 0; a < antennas; a++) {
      IqBuffer stream = block.samples(a);
      for (int n = 0; n < count; n++) {
        interleaved.i()[n * antennas + a] = stream.i()[from + n];
        interleaved.q()[n * antennas + a] = stream.q()[from + n];
      }
    }
    format.encode(interleaved, 0, count * antennas, bytes.clear());
  }

  /**
   * Marks a frame, in the order of their starts. A raw file has no place for it.
   *
   * @param details an object, whose fields are written in the SigMF extension's namespace
   */
  public void annotate(long startSample, long endSample, String label, JsonNode details)
      throws IOException {
    if (sigmf != null) {
      sigmf.annotate(startSample, endSample, label, details);
    }
  }

  public void commit() throws IOException {
    if (sigmf != null) {
      sigmf.finish();
    }
    samples.flush();
    if (unpackedSamples != null && metadata != null) {
      SigmfWriter.pack(name, metadata.channel(), unpackedSamples.channel(), target.stream());
    }
    target.commit();
    if (unpackedSamples == null && metadata != null) {
      metadata.commit();
    }
  }

  /** Removes whatever was not committed. */
  @Override
  public void close() throws IOException {
    try (OutputFile first = metadata;
        OutputFile second = unpackedSamples) {
      target.close();
    }
  }
}
