package io.coopsdr.radio.recording;

import com.fasterxml.jackson.databind.JsonNode;
import io.coopsdr.radio.OutputFile;
import io.coopsdr.radio.OutputTarget;
import io.coopsdr.radio.RxBlock;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A raw or SigMF recording that appears under its name only once it is committed. */
public final class RecordingOutput implements SampleSink, Closeable {
  private static final int CHUNK_SAMPLES = 8192;

  private final OutputName name;
  private final SampleFormat format;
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
    this.name = name;
    format = info.format();
    bytes = ByteBuffer.allocate(CHUNK_SAMPLES * format.bytesPerSample());
    target = OutputTarget.open(name.file(), force);
    try {
      if (name.kind() == OutputName.Kind.SIGMF_ARCHIVE) {
        // A tar header needs the size first, so both parts wait in files that are never committed.
        unpackedSamples = OutputFile.create(name.file(), force);
        metadata = OutputFile.create(name.file(), force);
      } else if (name.kind() == OutputName.Kind.SIGMF_PAIR) {
        metadata = OutputFile.create(name.metadata(), force);
      }
      sigmf = metadata == null ? null : new SigmfWriter(metadata.stream(), info);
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
      format.encode(
          block.samples(), done, Math.min(CHUNK_SAMPLES, block.count() - done), bytes.clear());
      samples.write(bytes.array(), 0, bytes.position());
    }
    written += block.count();
    nextSample = block.endSample();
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
