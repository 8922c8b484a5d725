import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Section;
import io.coopsdr.node.radio.Backend;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.NullMarked;

/** A radio plugin for check-plugin: the source writes a file, and the destination follows it. */
@NullMarked
public final class SpoolBackend implements Backend {
  private static final int SAMPLE_BYTES = 8;
  private static final Key<String> FILE = Key.text("spool.file", "air.cf32", "The shared file.");

  @Override
  public String name() {
    return "spool";
  }

  @Override
  public List<Section> sections() {
    return List.of(new Section("A file in place of the air", List.of(FILE)));
  }

  @Override
  public Radio open(Config config, NodeId node, Use use) throws IOException {
    FileChannel file = FileChannel.open(Path.of(config.get(FILE)), CREATE, READ, WRITE);
    return new Spool(file, use == Use.RECEIVE, config.get(LinkKeys.SAMPLE_RATE));
  }

  private static final class Spool implements Radio {
    private final FileChannel file;
    private final boolean listens;
    private final double sampleRateHz;
    private long next;
    private volatile long bursts;

    Spool(FileChannel file, boolean listens, double sampleRateHz) {
      this.file = file;
      this.listens = listens;
      this.sampleRateHz = sampleRateHz;
    }

    @Override
    public double sampleRateHz() {
      return sampleRateHz;
    }

    @Override
    public boolean onlyPauses() {
      return true;
    }

    @Override
    public Timing timing() {
      return new Timing(0, 0);
    }

    @Override
    public boolean receive(RxBlock block) throws IOException {
      IqBuffer samples = block.samples();
      int count = samples.length();
      if (listens) {
        ByteBuffer bytes = ByteBuffer.allocate(count * SAMPLE_BYTES);
        count = Math.max(0, file.read(bytes, next * SAMPLE_BYTES)) / SAMPLE_BYTES;
        for (int n = 0; n < count; n++) {
          samples.i()[n] = bytes.getFloat(n * SAMPLE_BYTES);
          samples.q()[n] = bytes.getFloat(n * SAMPLE_BYTES + 4);
        }
      }
      if (!listens || count == 0) {
        LockSupport.parkNanos((long) (1e9 * samples.length() / sampleRateHz));
      }
      block.filled(next, count);
      next += count;
      return file.isOpen();
    }

    @Override
    public void send(IqBuffer burst, int count, long atSample) throws IOException {
      ByteBuffer bytes = ByteBuffer.allocate(count * SAMPLE_BYTES);
      for (int n = 0; n < count; n++) {
        bytes.putFloat(burst.i()[n]).putFloat(burst.q()[n]);
      }
      file.write(bytes.flip(), atSample * SAMPLE_BYTES);
      bursts++;
    }

    @Override
    public Counters counters() {
      return new Counters(bursts, 0, 0, 0, 0);
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
