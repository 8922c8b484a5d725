package io.coopsdr.radio.stream;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.recording.SampleFormat;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** An RTL-SDR dongle behind an {@code rtl_tcp} server. It only receives, and reports no gaps. */
public final class RtlTcpRadio implements Radio {
  private static final int SET_FREQUENCY = 1;
  private static final int SET_SAMPLE_RATE = 2;
  private static final int SET_MANUAL_GAIN = 3;
  private static final int SET_GAIN = 4;
  private static final int GREETING_BYTES = 12;
  private static final int TUNER_AT = 4;
  private static final int E4000 = 1;

  /**
   * In tenths of a dB. Other tuners take the nearest gain that they have; this one ignores the
   * rest.
   */
  private static final int[] E4000_GAINS = {
    -10, 15, 40, 65, 90, 115, 140, 165, 190, 215, 240, 290, 340, 420
  };

  /** The server passes nothing on until it has this many samples. */
  private static final int SERVER_BUFFER_SAMPLES = 131_072;

  private static final int TIMEOUT_MILLIS = 100;
  private static final int PATIENCE_MILLIS = 4000;

  /** Where the server is and how to tune it. A null gain leaves it to the tuner's own control. */
  public record Settings(
      String host, int port, double frequencyHz, double sampleRateHz, @Nullable Double gainDb) {
    public Settings {
      if (!(sampleRateHz > 225e3 && sampleRateHz <= 300e3)
          && !(sampleRateHz > 900e3 && sampleRateHz <= 3.2e6)) {
        throw new BadInputException(
            "an RTL-SDR samples above 225 kS/s up to 300 kS/s, or above 900 kS/s up to 3.2 MS/s;"
                + " choose such a rate for the link");
      } else if (frequencyHz >= 0x1p32) {
        throw new BadInputException("rtl_tcp cannot tune above 4.29 GHz; choose a lower frequency");
      }
    }
  }

  private final Settings settings;
  private final Socket socket = new Socket();
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).limit(0);
  private long position;
  private int silentMillis;

  /** Connects and tunes. */
  public RtlTcpRadio(Settings settings) throws IOException {
    this.settings = settings;
    try {
      socket.connect(new InetSocketAddress(settings.host(), settings.port()), PATIENCE_MILLIS);
      socket.setSoTimeout(PATIENCE_MILLIS);
      byte[] greeting = socket.getInputStream().readNBytes(GREETING_BYTES);
      if (greeting.length < GREETING_BYTES
          || !new String(greeting, StandardCharsets.ISO_8859_1).startsWith("RTL0")) {
        throw new IOException("something else answered");
      }
      tune(ByteBuffer.wrap(greeting).getInt(TUNER_AT));
      socket.setSoTimeout(TIMEOUT_MILLIS);
    } catch (IOException e) {
      socket.close();
      throw new IOException(
          "cannot reach "
              + server()
              + " ("
              + e.getMessage()
              + "); start it, and close its other client",
          e);
    }
  }

  private String server() {
    return "rtl_tcp at " + settings.host() + ":" + settings.port();
  }

  private void tune(int tuner) throws IOException {
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
    command(out, SET_SAMPLE_RATE, settings.sampleRateHz());
    command(out, SET_FREQUENCY, settings.frequencyHz());
    Double gainDb = settings.gainDb();
    command(out, SET_MANUAL_GAIN, gainDb == null ? 0 : 1);
    if (gainDb != null) {
      command(out, SET_GAIN, tuner == E4000 ? nearestE4000Gain(10 * gainDb) : 10 * gainDb);
    }
    out.flush();
  }

  private static int nearestE4000Gain(double tenthsDb) {
    int nearest = E4000_GAINS[0];
    for (int gain : E4000_GAINS) {
      nearest = Math.abs(gain - tenthsDb) < Math.abs(nearest - tenthsDb) ? gain : nearest;
    }
    return nearest;
  }

  private static void command(DataOutputStream out, int code, double value) throws IOException {
    out.writeByte(code);
    out.writeInt((int) Math.round(value));
  }

  @Override
  public double sampleRateHz() {
    return settings.sampleRateHz();
  }

  /** The air is up to a buffer ahead of the latest block: 66 ms at 2 MS/s. */
  @Override
  public Timing timing() {
    return new Timing(SERVER_BUFFER_SAMPLES, 0);
  }

  @Override
  public boolean receive(RxBlock block) throws IOException {
    try {
      fill();
    } catch (IOException e) {
      if (!socket.isClosed()) {
        throw new IOException(
            "lost " + server() + " (" + e.getMessage() + "); check the dongle and start it again",
            e);
      }
    }
    int count = Math.min(block.samples().length(), bytes.remaining() / 2);
    SampleFormat.CU8.decode(bytes, bytes.position(), block.samples(), 0, count);
    bytes.position(bytes.position() + 2 * count);
    block.filled(position, count);
    position += count;
    return !socket.isClosed();
  }

  /** Reads until there is a whole sample, since a read may end between I and Q. */
  private void fill() throws IOException {
    if (bytes.remaining() >= 2) {
      return;
    }
    bytes.compact();
    try {
      while (bytes.position() < 2) {
        int count =
            socket.getInputStream().read(bytes.array(), bytes.position(), bytes.remaining());
        if (count < 0) {
          throw new IOException("it closed the connection");
        }
        bytes.position(bytes.position() + count);
        silentMillis = 0;
      }
    } catch (SocketTimeoutException e) {
      silentMillis += TIMEOUT_MILLIS;
      if (silentMillis >= PATIENCE_MILLIS) {
        throw new IOException("it sends no samples", e);
      }
    } finally {
      bytes.flip();
    }
  }

  @Override
  public void send(IqBuffer burst, int count, long atSample) throws IOException {
    throw new IOException("an RTL-SDR cannot transmit");
  }

  @Override
  public Counters counters() {
    return new Counters(0, 0, 0, 0, 0);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
