package io.coopsdr.radio.recording;

import io.coopsdr.radio.RxBlock;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reads and tunes a recording a few blocks ahead, on a thread of its own. The receiver's thread so
 * spends nothing on input, and can notice that a pipe has fallen silent.
 */
public final class Playback implements Closeable {
  private static final int BLOCK_SAMPLES = 1 << 15;
  private static final int BLOCKS = 8;
  private static final RxBlock SILENCE = new RxBlock(0);
  private static final RxBlock END = new RxBlock(0);

  private final Recording recording;
  private final BlockingQueue<RxBlock> free = new ArrayBlockingQueue<>(BLOCKS);
  private final BlockingQueue<RxBlock> full = new ArrayBlockingQueue<>(BLOCKS + 1);
  private final Thread reader;
  private volatile @Nullable Throwable failure;
  private @Nullable RxBlock lent;

  /** Takes over {@code recording}. The {@code copy} gets its samples before they are tuned. */
  public Playback(Recording recording, Tuner tuner, SampleSink copy) {
    this.recording = recording;
    for (int n = 0; n < BLOCKS; n++) {
      free.add(new RxBlock(BLOCK_SAMPLES, antennas()));
    }
    reader = new Thread(() -> readAll(tuner, copy), "recording-reader");
    reader.setDaemon(true);
    reader.start();
  }

  /** How many streams each block has. */
  public int antennas() {
    return recording.antennas();
  }

  private void readAll(Tuner tuner, SampleSink copy) {
    try {
      RxBlock untuned =
          tuner.resamples() ? new RxBlock(tuner.inputCapacity(BLOCK_SAMPLES), antennas()) : null;
      for (boolean more = true; more; ) {
        RxBlock out = free.take();
        RxBlock in = untuned != null ? untuned : out;
        more = recording.read(in);
        if (more) {
          copy.write(in);
          tuner.process(in, out);
        } else {
          tuner.finish(out);
        }
        (out.count() > 0 ? full : free).add(out);
      }
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      failure = e;
    } finally {
      full.add(END);
    }
  }

  /**
   * The next block, which is valid until the next call; an empty one if nothing came in time; null
   * at the end, after which this must not be called again.
   */
  public @Nullable RxBlock next(long timeoutMillis) throws IOException {
    if (lent != null) {
      free.add(lent);
      lent = null;
    }
    RxBlock block;
    try {
      block = full.poll(timeoutMillis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while reading the recording");
    }
    if (block == null) {
      return SILENCE;
    } else if (block != END) {
      lent = block;
      return block;
    } else if (failure instanceof IOException e) {
      throw e;
    } else if (failure instanceof RuntimeException e) {
      throw e;
    } else if (failure != null) {
      throw new IOException("could not read to the end of the recording: " + failure, failure);
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    reader.interrupt();
    recording.close();
  }
}
